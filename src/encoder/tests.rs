//! The checks on a device, against pipelines that are wrong on purpose.

use wgpu::TextureViewDimension;

use super::*;
use crate::codecs::kernel_for;
use crate::common::shader::Encoding;
use crate::filter::Mixing;
use crate::gpu::{Entry, Program, Trial};
use crate::{Format, Quality};

const STORE: &str = "blocks[params.output_offset + id.y * params.output_stride + id.x] = encoded;";

fn kernel(options: &Options) -> Program {
    let (kernel, format) = (kernel_for(options).unwrap(), options.format());
    Program::Kernel {
        kernel,
        format,
        encoding: Encoding::Unorm,
        narrow: false,
        entry: Entry::Plain,
    }
}

fn halving(options: &Options) -> Program {
    Program::Filter {
        taps: 2,
        edits: false,
        mixing: Mixing::new(options),
        encoding: Encoding::Unorm,
        dimension: TextureViewDimension::D2,
        narrow: false,
    }
}

fn image(width: u32, height: u32, texel: impl Fn(u32, u32) -> [u8; 4]) -> Image {
    let values = (0..width * height).flat_map(|at| texel(at % width, at / width)).collect();
    Image::from_rgba8(width, height, values).unwrap()
}

/// `Gpu` must fail and name `shader`, and `Auto` must give the right bytes and say why. It returns
/// the first block that `verify` finds wrong.
fn assert_caught(
    (program, right, wrong): (Program, &str, &str),
    image: &Image,
    options: &Options,
    shader: &str,
) -> Option<Mismatch> {
    let faulty = |choice| {
        let encoder = Encoder::new(choice).unwrap();
        encoder.gpu.as_ref().unwrap().context.miscompile(program, right, wrong);
        encoder
    };
    let auto = faulty(DeviceChoice::Auto);
    let (adapter, mut done) = (auto.adapter_info().unwrap().name, 0);
    let mut textures = auto.encode_many(&[Request::single(image, options)], |progress| {
        assert!(progress.done >= std::mem::replace(&mut done, progress.done));
        ControlFlow::Continue(())
    });
    assert!(textures.remove(0).unwrap() == Encoder::cpu().encode(image, options).unwrap());
    let reason = auto.fallback_reason().unwrap().to_owned();
    assert!(reason.contains(&adapter) && reason.contains(shader), "{reason}");
    assert!(auto.device().is_none());
    drop(auto);

    let strict = faulty(DeviceChoice::Gpu);
    let error = strict.encode(image, options).unwrap_err();
    assert!(matches!(error, Error::WrongResult { .. }) && error.to_string() == reason, "{error}");
    strict.verify(image, options).unwrap()
}

#[test]
fn a_kernel_that_is_wrong_in_one_mode_is_not_trusted() {
    let options = Options::new(Format::Bc7, Quality::Balanced);
    // Only one block has subsets, and no sampled strip reaches it.
    let colours = [[250, 10, 10, 255], [10, 250, 10, 255], [10, 10, 250, 255], [10, 10, 250, 255]];
    let texel = |x, y| if (x / 4, y / 4) == (20, 1) { colours[y as usize % 4] } else { [9; 4] };
    let image = image(200, 16, texel);
    let blocks = Encoder::cpu().encode(&image, &options).unwrap();
    let mode = blocks.levels()[0][16 * (50 + 20)].trailing_zeros();
    let flip = format!("= encoded ^ vec4u(0, 0, 0, u32(countTrailingZeros(encoded.x) == {mode}u))");
    let fault = (kernel(&options), STORE, &*STORE.replace("= encoded", &flip));
    let mismatch = assert_caught(fault, &image, &options, "bc7-balanced").unwrap();
    assert_eq!((mismatch.x, mismatch.y), (20, 1));
}

#[test]
fn a_filter_that_is_wrong_on_one_path_is_not_trusted() {
    let options = Options::new(Format::Bc3, Quality::Realtime).with_mips(true);
    let fault = (halving(&options), " && sums.a != 0.0", "");
    let hidden = image(256, 16, |_, _| [200, 100, 50, 0]);
    assert_eq!(assert_caught(fault, &hidden, &options, "the mip filter").unwrap().level, 1);
}

#[test]
fn a_resizing_filter_that_is_wrong_on_one_path_is_not_trusted() {
    let options = Options::new(Format::Bc3, Quality::Realtime).with_max_size(64);
    let program = Program::Resize { is_first: true, mixing: Mixing::new(&options) };
    let hidden = image(256, 16, |_, _| [200, 100, 50, 0]);
    let fault = (program, " && soft_cover != 0", "");
    assert!(assert_caught(fault, &hidden, &options, "the resizing filter").is_some());
}

/// The trial is small enough to pass, and the blocks that are left out at the end are all zeros.
#[test]
fn a_submission_that_stops_halfway_is_noticed() {
    let options = Options::new(Format::Bc1, Quality::Realtime).with_mips(true);
    let image = image(256, 256, |_, y| if y < 200 { [200; 4] } else { [0; 4] });
    assert!(Encoder::cpu().encode(&image, &options).unwrap().levels()[0].ends_with(&[0; 128]));
    let wrong = format!("if id.y < 32u {{ {STORE} }}");
    let mismatch =
        assert_caught((kernel(&options), STORE, &wrong), &image, &options, "bc1-realtime");
    assert_eq!(mismatch.unwrap().y, 32);
}

#[test]
fn a_level_that_stops_halfway_on_its_way_to_the_host_is_noticed() {
    let options =
        Options::new(Format::Bc3, Quality::Realtime).with_mips(true).with_alpha_coverage(9);
    let image = image(256, 256, |_, y| if y < 200 { [200; 4] } else { [0; 4] });
    let fault = (
        halving(&options),
        "if all(top < params.count)",
        "if all(top < params.count) && top.y < 64u",
    );
    assert_eq!(assert_caught(fault, &image, &options, "the mip filter").unwrap().level, 1);
}

fn optimiser(options: &Options) -> Program {
    Program::Optimiser(crate::rdo::Pass::all(options)[0].optimiser)
}

/// No block of this image takes a donor's endpoints, so only the trial can tell.
#[test]
fn an_optimiser_that_is_wrong_for_one_candidate_is_not_trusted() {
    let options = Options::new(Format::Bc4, Quality::Realtime).with_rdo(1);
    let fault =
        (optimiser(&options), "offer(best, true, tail_cost", "offer(best, false, tail_cost");
    assert_eq!(assert_caught(fault, &image(132, 4, |_, _| [9; 4]), &options, "rdo-channel"), None);
}

/// The trial has one segment, and the blocks that are left out are zeros before and after.
#[test]
fn an_optimiser_that_stops_in_its_last_step_is_noticed() {
    let options = Options::new(Format::Bc4, Quality::Realtime).with_rdo(25);
    let stop = "if id.x >= params.runs || (id.y > 0u && params.step == 31u && id.x > 4u)";
    let fault = (optimiser(&options), "if id.x >= params.runs", stop);
    assert_eq!(assert_caught(fault, &image(512, 12, |_, _| [0; 4]), &options, "RDO passes"), None);
}

/// The fault is in every submission, but only shows in the sample of the last.
#[test]
fn what_a_wrong_device_delivered_before_is_not_kept() {
    let options = Options::new(Format::Bc1, Quality::Realtime);
    let image = image(2048, 2100, |x, y| [x as u8, y as u8, 0, 255]);
    let wrong = STORE.replace("= encoded", "= encoded ^ vec2u(u32(id.x > 99u && id.y == 12u))");
    let mismatch =
        assert_caught((kernel(&options), STORE, &wrong), &image, &options, "bc1-realtime");
    assert_eq!(mismatch.unwrap().y, 12);
}

/// The copies of `image` make several submissions, so both workers get some of one call.
fn encode_until_a_gpu_joins(encoder: &Encoder, image: &Image, options: &Options) {
    let expected = Encoder::cpu().encode(image, options).unwrap();
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(300);
    while encoder.work_done().on_gpu == 0 && encoder.fallback_reason().is_none() {
        assert!(std::time::Instant::now() < deadline, "no GPU has joined");
        let requests = [Request::single(image, options); 3];
        let textures = encoder.encode_many(&requests, |_| ControlFlow::Continue(()));
        assert!(textures.into_iter().all(|texture| texture.unwrap() == expected));
    }
}

#[test]
fn a_gpu_joins_a_hybrid_encoder_for_tiles_and_for_small_images() {
    let options = Options::new(Format::Bc1, Quality::Realtime).with_mips(true).with_flip_y(true);
    for (width, height, rdo) in [(2100, 2051, 0), (101, 67, 0), (261, 19, 50)] {
        let options = options.clone().with_rdo(rdo);
        let encoder = Encoder::hybrid_with(|_| true);
        let image = image(width, height, |x, y| [x as u8, y as u8, (x ^ y) as u8, 255]);
        encode_until_a_gpu_joins(&encoder, &image, &options);
        let done = encoder.work_done();
        assert!(done.on_cpu > 0 && done.on_gpu > 0, "{done:?}");
        assert!(matches!(encoder.verify(&image, &options), Err(Error::Unsupported { .. })));
    }
}

#[test]
fn a_hybrid_encoder_gives_up_a_gpu_that_goes_wrong() {
    let (encoder, options) =
        (Encoder::hybrid_with(|_| true), Options::new(Format::Bc4, Quality::Realtime));
    let image = image(256, 256, |x, y| [(x * y) as u8; 4]);
    encode_until_a_gpu_joins(&encoder, &image, &options);
    let context = &encoder.runner().gpu.unwrap().context;
    context.miscompile(kernel(&options), STORE, &STORE.replace("= encoded", "= ~encoded"));
    // The GPU gets a share however much slower it was.
    encoder.hybrid.as_ref().unwrap().forget_speeds();
    let before = encoder.work_done().on_gpu;
    assert!(
        encoder.encode(&image, &options).unwrap()
            == Encoder::cpu().encode(&image, &options).unwrap()
    );
    assert!(encoder.fallback_reason().unwrap().contains("bc4-realtime"));
    assert_eq!(encoder.work_done().on_gpu, before);
}

/// The check that an engine makes covers the kernels that also make mips.
#[test]
fn a_kernel_whose_mips_are_wrong_fails_its_trial() {
    let options = Options::new(Format::Bc7, Quality::Realtime).with_mips(true);
    let (mixing, format) = (Mixing::new(&options), options.format());
    for entry in [Entry::Halving(mixing), Entry::Tail(mixing)] {
        let encoder = Encoder::new(DeviceChoice::Gpu).unwrap();
        let (gpu, kernel) = (encoder.gpu.as_ref().unwrap(), kernel_for(&options).unwrap());
        let program =
            Program::Kernel { kernel, format, encoding: Encoding::Unorm, narrow: false, entry };
        let trials = [Trial::new(program, &options, Default::default())];
        Checker::default().run_trials(gpu, &trials).unwrap();
        gpu.context.miscompile(program, "AVERAGE == ALPHA_WEIGHTED &&", "AVERAGE == PLAIN &&");
        let error = Checker::default().run_trials(gpu, &trials).unwrap_err().to_string();
        assert!(error.contains("bc7-realtime with its mip filter"), "{error}");
    }
}
