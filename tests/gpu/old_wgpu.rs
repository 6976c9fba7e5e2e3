//! What is left of OpenGL with wgpu 29 and 30.

use texelmill::wgpu::BufferUsages;
use texelmill::{Encoder, Error, Shape, Source};

use crate::images::noise;
use crate::rig::rig;
use crate::steady::is_alone_with;

#[test]
#[ignore = "needs Mesa's OpenGL; run by tests/platforms"]
fn opengl_refuses_a_texture_and_fills_a_buffer() {
    if !is_alone_with(&[("WGPU_BACKEND", "gl"), ("EGL_PLATFORM", "surfaceless")]) {
        return;
    }
    let rig = rig();
    let options = rig.options().with_mips(true);
    let buffer = rig.buffer(1 << 16, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    for shape in [Shape::Single, Shape::Array(3), Shape::Cube, Shape::CubeArray(2)] {
        let layers: Vec<_> = (0..shape.layers()).map(|seed| noise((20, 20), seed)).collect();
        let source = Source::new(&rig.upload(&layers)).with_cube_faces(shape.is_cube());
        let error = rig.compressor.target(source.clone(), &options).unwrap_err();
        assert!(matches!(error, Error::InvalidDestination { .. }));
        assert!(error.to_string().contains("wgpu 31"), "{error}");

        let target = rig.compressor.target_in_buffer(source, &options, &buffer, 0).unwrap();
        let expected = Encoder::cpu().encode_layers(&layers, shape, target.options()).unwrap();
        assert_eq!(rig.compress(&target), expected);
        assert_eq!(rig.encoder.encode_layers(&layers, shape, target.options()).unwrap(), expected);
    }
}
