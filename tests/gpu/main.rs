//! The Encoder and the per-frame path, on whichever adapter the environment selects.

use texelmill::{DeviceChoice, Encoder, Format, Image, KernelTimer, Options, Quality};

#[test]
fn tiles_join_into_the_bytes_of_the_reference() {
    let encoder = Encoder::new(DeviceChoice::Gpu).unwrap();
    let options = Options::new(Format::Bc7, Quality::Realtime);
    for (width, height) in [(1, 1), (67, 35), (9001, 7), (6, 9001)] {
        let values =
            (0..width * height * 4).map(|i: u32| (i.wrapping_mul(2_654_435_761) >> 24) as u8);
        let image = Image::from_rgba8(width, height, values.collect()).unwrap();
        assert_eq!(encoder.verify(&image, &options).unwrap(), None);
        assert!(!KernelTimer::new(&encoder, &image, &options).unwrap().run().unwrap().is_zero());
    }
}
