//! The texels of one or more files, and what the files say about them.

use super::job::{Job, Recipe};
use super::{Warning, faces};
use crate::{ColorSpace, Image, Options, Request, Shape, Swizzle};

pub(crate) struct Source {
    pub layers: Vec<Image>,
    /// The files' own smaller levels, if any output keeps them.
    pub mips: Vec<Vec<Image>>,
    pub shape: Shape,
    /// Whether they are all texture files with that flag.
    pub premultiplied: bool,
    pub color_space: Option<ColorSpace>,
    /// Whether only some of the files are tagged linear. The first decides.
    pub has_mixed_tags: bool,
    pub has_mips: bool,
    pub has_two_channels: bool,
    /// Whether packing has cut off values outside 0 to 1.
    pub was_clamped: bool,
}

impl Source {
    pub fn of(image: Image) -> Self {
        Self {
            layers: vec![image],
            mips: Vec::new(),
            shape: Shape::Single,
            premultiplied: false,
            color_space: None,
            has_mixed_tags: false,
            has_mips: false,
            has_two_channels: false,
            was_clamped: false,
        }
    }

    pub fn request<'a>(&'a self, recipe: &Recipe, options: &'a Options) -> Request<'a> {
        Request::new(&self.layers, self.shape, options).with_source_mips(self.kept_mips(recipe))
    }

    pub fn kept_mips(&self, recipe: &Recipe) -> &[Vec<Image>] {
        if recipe.keep_mips { &self.mips } else { &[] }
    }

    pub fn size(&self) -> (u32, u32) {
        self.layers[0].size()
    }

    pub fn texels(&self) -> u64 {
        let (width, height) = self.size();
        u64::from(width * height) * self.layers.len() as u64
    }

    fn is_hdr(&self) -> bool {
        self.layers.iter().any(Image::is_hdr)
    }

    /// The recipe's options, with what a texture file says wherever they leave it open.
    pub fn options(&self, recipe: &Recipe) -> Options {
        let options =
            recipe.hdr_options.as_ref().filter(|_| self.is_hdr()).unwrap_or(&recipe.options);
        let mut options = options.clone();
        if self.color_space == Some(ColorSpace::Linear) && options.source_color_space.is_none() {
            options.color_space = options.color_space.or(self.color_space);
        }
        // In packed data, alpha is one more value, and no opacity.
        if !recipe.intake.picks.is_empty() && options.color_space() == ColorSpace::Linear {
            options.alpha_weighting.get_or_insert(false);
        }
        if self.has_two_channels {
            options = options.with_missing_z(true);
        }
        // A swizzle that swaps a colour with alpha, such as `agbr`, may pack a normal or unpack
        // one. Nothing is there to unpack from an alpha that is opaque.
        let Swizzle(picks) = options.edits.swizzle;
        if options.normal_map
            && picks[..3].contains(&Swizzle::ALPHA)
            && self.is_full(Swizzle::ALPHA)
        {
            let filled = picks.map(|pick| if pick == Swizzle::ALPHA { Swizzle::ONE } else { pick });
            options = options.with_swizzle(Swizzle(filled));
        }
        options
    }

    fn is_full(&self, channel: u8) -> bool {
        self.layers.iter().all(|image| image.channel_is(channel, 255))
    }

    /// Whether what the swizzle makes alpha is in use, and is stored nowhere.
    fn loses_alpha(&self, options: &Options) -> bool {
        let picks @ [.., alpha] = options.edits.swizzle.0;
        let is_stored =
            options.stores_alpha() || picks[..options.format().channels()].contains(&alpha);
        alpha <= Swizzle::ALPHA && !is_stored && !self.is_full(alpha)
    }

    /// Whether the first file's tag decides the colour space for a file that has another.
    fn mistakes_a_tag(&self, recipe: &Recipe, options: &Options) -> bool {
        let Options { color_space, source_color_space, .. } = recipe.options;
        let matters = match options.format().is_hdr() {
            // A linear tag keeps 8-bit colour from being converted.
            true => {
                let is_srgb = |image: &Image| image.color_space() == Some(ColorSpace::Srgb);
                self.color_space == Some(ColorSpace::Linear) && self.layers.iter().any(is_srgb)
            }
            false => recipe.options.color_space() == ColorSpace::Srgb,
        };
        self.has_mixed_tags && matters && color_space.or(source_color_space).is_none()
    }

    pub fn warnings(&self, job: &Job, recipe: &Recipe, options: &Options) -> Vec<Warning> {
        let are_faces = recipe.intake.makes_cubes() && job.inputs.len() == self.layers.len();
        let are_unnamed = || !recipe.intake.is_listed && !faces::are_named(&job.inputs);
        let loses_mips = self.has_mips && self.kept_mips(recipe).is_empty();
        let all = [
            (Warning::Clamped, self.was_clamped || self.is_hdr() && !options.format().is_hdr()),
            (Warning::MipsDropped, loses_mips && !options.mips),
            (Warning::MipsReplaced, loses_mips && options.mips),
            (Warning::AlphaDropped, self.loses_alpha(options)),
            (Warning::FacesOutOfOrder, are_faces && faces::are_out_of_order(&job.inputs)),
            (Warning::FacesUnnamed, are_faces && are_unnamed()),
            (Warning::ColorSpacesMixed, self.mistakes_a_tag(recipe, options)),
        ];
        all.into_iter().filter_map(|(warning, applies)| applies.then_some(warning)).collect()
    }
}
