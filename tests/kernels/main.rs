//! What must hold for every format and quality. A kernel joins by being listed below.

mod astc;
mod astc_large;
mod bc1_to_bc5;
mod bc6h;
mod bc7;
mod equal_bytes;
mod etc;
mod exactness;
#[path = "../shared/hash.rs"]
mod hash;
mod images;
mod imtc;
mod imtc_shader;
mod invariants;
mod outside;
mod patterns;
mod rdo;
mod recorded;
#[path = "../shared/rig.rs"]
mod rig;
mod sampler;
mod sizes;
mod subject;
#[path = "../shared/texture_unit.rs"]
mod texture_unit;

use texelmill::{ColorSpace, Format, Options, Quality};

use crate::subject::Subject;

/// Makes a module of tests for each kernel.
macro_rules! suite {
    ($($name:ident: $options:expr,)*) => {
        /// Every listed kernel.
        fn kernels() -> Vec<(&'static str, Options)> {
            vec![$((stringify!($name), $options)),*]
        }

        $(mod $name {
            use super::*;

            static SUBJECT: std::sync::LazyLock<Subject> =
                std::sync::LazyLock::new(|| Subject::new($options));

            suite!(@tests
                equal_bytes::gpu_equals_reference_on_generated_blocks,
                equal_bytes::gpu_equals_reference_on_images,
                exactness::no_operation_rounds_on_extreme_blocks,
                sampler::the_sampler_agrees_with_our_decoder,
                invariants::alpha_of_0_and_255_is_kept,
                invariants::solid_colours_are_as_close_as_the_format_allows,
                invariants::grey_stays_grey,
                invariants::gentle_gradients_do_not_go_flat,
                invariants::no_block_is_far_off,
                invariants::values_are_not_gamma_converted,
                sizes::any_size_works_and_repeats_its_edge,
            );

            #[test]
            #[ignore = "needs Pillow and astcenc; run by tests/run"]
            fn an_outside_decoder_agrees_with_ours() {
                crate::outside::an_outside_decoder_agrees_with_ours(&SUBJECT);
            }
        })*
    };
    (@tests $($module:ident::$check:ident,)*) => {$(
        #[test]
        fn $check() {
            crate::$module::$check(&SUBJECT);
        }
    )*};
}

fn linear(format: Format, quality: Quality) -> Options {
    Options::new(format, quality).with_color_space(ColorSpace::Linear)
}

suite! {
    // BC1 to BC5
    bc1_realtime: linear(Format::Bc1, Quality::Realtime),
    bc1_realtime_cutout: linear(Format::Bc1, Quality::Realtime).with_alpha_cutoff(128),
    bc1_realtime_black: linear(Format::Bc1, Quality::Realtime).with_transparent_black(true),
    bc1_balanced: linear(Format::Bc1, Quality::Balanced),
    bc1_balanced_cutout: linear(Format::Bc1, Quality::Balanced).with_alpha_cutoff(128),
    bc1_balanced_black: linear(Format::Bc1, Quality::Balanced).with_transparent_black(true),
    bc1_best: linear(Format::Bc1, Quality::Best),
    bc1_best_cutout: linear(Format::Bc1, Quality::Best).with_alpha_cutoff(128),
    bc1_best_black: linear(Format::Bc1, Quality::Best).with_transparent_black(true),
    bc3_realtime: linear(Format::Bc3, Quality::Realtime),
    bc3_balanced: linear(Format::Bc3, Quality::Balanced),
    bc3_best: linear(Format::Bc3, Quality::Best),
    bc4_realtime: linear(Format::Bc4, Quality::Realtime),
    bc4_balanced: linear(Format::Bc4, Quality::Balanced),
    bc4_best: linear(Format::Bc4, Quality::Best),
    bc4s_realtime: linear(Format::Bc4Signed, Quality::Realtime),
    bc4s_balanced: linear(Format::Bc4Signed, Quality::Balanced),
    bc4s_best: linear(Format::Bc4Signed, Quality::Best),
    bc5_realtime: linear(Format::Bc5, Quality::Realtime),
    bc5_balanced: linear(Format::Bc5, Quality::Balanced),
    bc5_best: linear(Format::Bc5, Quality::Best),
    bc5s_realtime: linear(Format::Bc5Signed, Quality::Realtime),
    bc5s_balanced: linear(Format::Bc5Signed, Quality::Balanced),
    bc5s_best: linear(Format::Bc5Signed, Quality::Best),

    // BC6H
    bc6h_realtime: linear(Format::Bc6h, Quality::Realtime),
    bc6h_balanced: linear(Format::Bc6h, Quality::Balanced),
    bc6h_best: linear(Format::Bc6h, Quality::Best),
    bc6hs_realtime: linear(Format::Bc6hSigned, Quality::Realtime),
    bc6hs_balanced: linear(Format::Bc6hSigned, Quality::Balanced),
    bc6hs_best: linear(Format::Bc6hSigned, Quality::Best),

    // BC7
    bc7_realtime: linear(Format::Bc7, Quality::Realtime),
    bc7_balanced: linear(Format::Bc7, Quality::Balanced),
    bc7_best: linear(Format::Bc7, Quality::Best),

    // ASTC, whose sRGB profile decodes differently
    astc_realtime: linear(Format::Astc4x4, Quality::Realtime),
    astc_realtime_srgb: Options::new(Format::Astc4x4, Quality::Realtime),
    astc_balanced: linear(Format::Astc4x4, Quality::Balanced),
    astc_balanced_srgb: Options::new(Format::Astc4x4, Quality::Balanced),
    astc_best: linear(Format::Astc4x4, Quality::Best),
    astc_best_srgb: Options::new(Format::Astc4x4, Quality::Best),

    // ASTC with larger blocks, which are the same in both profiles
    astc5_realtime: linear(Format::Astc5x5, Quality::Realtime),
    astc5_balanced: linear(Format::Astc5x5, Quality::Balanced),
    astc5_best: linear(Format::Astc5x5, Quality::Best),
    astc6_realtime: linear(Format::Astc6x6, Quality::Realtime),
    astc6_balanced: linear(Format::Astc6x6, Quality::Balanced),
    astc6_best: linear(Format::Astc6x6, Quality::Best),
    astc8_realtime: linear(Format::Astc8x8, Quality::Realtime),
    astc8_balanced: linear(Format::Astc8x8, Quality::Balanced),
    astc8_best: linear(Format::Astc8x8, Quality::Best),
    astc10_realtime: linear(Format::Astc10x10, Quality::Realtime),
    astc10_balanced: linear(Format::Astc10x10, Quality::Balanced),
    astc10_best: linear(Format::Astc10x10, Quality::Best),
    astc12_realtime: linear(Format::Astc12x12, Quality::Realtime),
    astc12_balanced: linear(Format::Astc12x12, Quality::Balanced),
    astc12_best: linear(Format::Astc12x12, Quality::Best),
    astc6_realtime_srgb: Options::new(Format::Astc6x6, Quality::Realtime),

    // ETC2 and EAC
    etc2_realtime: linear(Format::Etc2, Quality::Realtime),
    etc2_balanced: linear(Format::Etc2, Quality::Balanced),
    etc2_best: linear(Format::Etc2, Quality::Best),
    etc2a_realtime: linear(Format::Etc2Alpha, Quality::Realtime),
    etc2a_balanced: linear(Format::Etc2Alpha, Quality::Balanced),
    etc2a_best: linear(Format::Etc2Alpha, Quality::Best),
    eacr_realtime: linear(Format::EacR, Quality::Realtime),
    eacr_balanced: linear(Format::EacR, Quality::Balanced),
    eacr_best: linear(Format::EacR, Quality::Best),
    eacrg_realtime: linear(Format::EacRg, Quality::Realtime),
    eacrg_balanced: linear(Format::EacRg, Quality::Balanced),
    eacrg_best: linear(Format::EacRg, Quality::Best),
    etc2a_realtime_srgb: Options::new(Format::Etc2Alpha, Quality::Realtime),

    // ImTC
    imtc_realtime: linear(Format::Imtc, Quality::Realtime),
    imtc_balanced: linear(Format::Imtc, Quality::Balanced),
    imtc_best: linear(Format::Imtc, Quality::Best),
}

#[test]
fn every_format_and_quality_is_listed() {
    let listed: Vec<_> = kernels().into_iter().map(|(_, options)| options).collect();
    for &format in Format::ALL {
        for &quality in Quality::ALL {
            assert!(listed.contains(&linear(format, quality)), "{format} {quality} is missing");
        }
    }
}
