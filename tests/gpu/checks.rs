//! The check that an engine makes at start-up.

use texelmill::wgpu::TextureFormat::*;
use texelmill::{Error, Format, Options, Quality};

use crate::rig::rig;
use crate::steady::is_alone_with;

#[test]
fn a_right_device_passes_from_every_kind_of_source() {
    let rig = rig();
    let with_mips = |format| Options::new(format, Quality::Realtime).with_mips(true);
    let edited = with_mips(Format::Bc3).with_swizzle("bgra".parse().unwrap()).with_flip_y(true);
    for (source, options) in [
        (Bgra8UnormSrgb, with_mips(Format::Bc7)),
        (Rgba8Unorm, with_mips(Format::Bc5).with_normal_map(true)),
        (Rgba16Float, edited.with_premultiply(true)),
        (Rgba16Float, with_mips(Format::Bc6hSigned).with_flip_y(true)),
    ] {
        let check = rig.submit(|commands| {
            let check = rig.compressor.check(source, &options, commands).unwrap();
            assert_eq!(check.try_get().unwrap(), None, "nothing has been submitted");
            check
        });
        rig.wait();
        assert_eq!(check.try_get().unwrap(), Some(()), "{source:?} {options:?}");
    }
    let refused =
        rig.submit(|commands| rig.compressor.check(Depth32Float, &rig.options(), commands));
    assert!(matches!(refused, Err(Error::InvalidSource { .. })));
}

#[test]
#[ignore = "needs Mesa's OpenGL; run by tests/run"]
fn a_device_that_does_nothing_fails() {
    let idle = [("GALLIUM_NOOP", "1"), ("WGPU_BACKEND", "gl"), ("EGL_PLATFORM", "surfaceless")];
    if !is_alone_with(&idle) {
        return;
    }
    let rig = rig();
    let options = Options::new(Format::Bc1, Quality::Realtime);
    let check = rig.submit(|commands| rig.compressor.check(Rgba8Unorm, &options, commands));
    let error = check.unwrap().wait().unwrap_err();
    assert!(matches!(error, Error::WrongResult { .. }), "{error}");
    let (message, adapter) = (error.to_string(), rig.adapter.get_info().name);
    assert!(message.contains(&adapter) && message.contains("bc1-realtime"), "{message}");
}
