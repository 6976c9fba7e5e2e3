//! The flag that chooses what is read from an OpenEXR file.

use std::path::Path;

use clap::Args;
use texelmill::Image;

#[derive(Args, Default)]
pub struct LayerFlag {
    /// Read this layer or channel of OpenEXR sources, such as ViewLayer.Normal
    #[arg(long, value_name = "NAME")]
    pub exr_layer: Option<String>,
}

impl LayerFlag {
    pub fn open(&self, path: &Path) -> texelmill::Result<Image> {
        match &self.exr_layer {
            Some(layer) => Image::open_exr_layer(path, layer),
            None => Image::open(path),
        }
    }
}
