//! Images, textures and folders for the tests to work with.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use texelmill::{ColorSpace, CompressedTexture, FileOptions, Format, Image, Shape};

pub const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/tiles.png");
const FAULTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/faults");
pub const TEXELMILL: &str = env!("CARGO_BIN_EXE_texelmill");
pub const SHAPES: [Shape; 4] = [Shape::Single, Shape::Array(3), Shape::Cube, Shape::CubeArray(2)];

/// A xorshift generator, so that a failure can be repeated.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 24) as usize % limit
    }

    pub fn bytes(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.below(256) as u8).collect()
    }
}

pub fn image(width: u32, height: u32, texel: impl Fn(u32, u32) -> [u8; 4]) -> Image {
    let values = (0..width * height).flat_map(|at| texel(at % width, at / width));
    Image::from_rgba8(width, height, values.collect()).unwrap()
}

/// A smooth opaque image that differs with `seed` and has no symmetry.
pub fn gradient(width: u32, height: u32, seed: u8) -> Image {
    image(width, height, |x, y| {
        [(x * 200 / width) as u8, (y * 100 / height) as u8, seed.wrapping_mul(37), 255]
    })
}

/// A corner of the sample that is not whole blocks, with a ramp of alpha and some black.
pub fn translucent_sample() -> Image {
    let sample = image::open(SAMPLE).unwrap().into_rgba8();
    image(75, 50, |x, y| {
        let [red, green, blue, _] = if x % 25 == 24 { [0; 4] } else { sample.get_pixel(x, y).0 };
        [red, green, blue, (x * 4 + y * 2).min(255) as u8]
    })
}

/// Random blocks, with as many levels as the size allows if `mips`.
pub fn random_texture(
    format: Format,
    color_space: ColorSpace,
    size: (u32, u32),
    shape: Shape,
    mips: bool,
) -> CompressedTexture {
    let mut random = Random::new(format as u64 + 1);
    let levels = (0..=if mips { size.0.max(size.1).ilog2() } else { 0 }).map(|level| {
        let bytes = format.encoded_bytes((size.0 >> level).max(1), (size.1 >> level).max(1));
        random.bytes(bytes as usize * shape.layers() as usize)
    });
    CompressedTexture::new(format, color_space, size, shape, levels.collect()).unwrap()
}

/// Every format with each colour space that it has.
pub fn tagged_formats() -> impl Iterator<Item = (Format, ColorSpace)> {
    let srgb = Format::ALL.iter().filter(|format| format.default_color_space() == ColorSpace::Srgb);
    let linear = Format::ALL.iter().map(|&format| (format, ColorSpace::Linear));
    linear.chain(srgb.map(|&format| (format, ColorSpace::Srgb)))
}

pub fn file_bytes(texture: &CompressedTexture, options: &FileOptions) -> Vec<u8> {
    let mut bytes = Vec::new();
    texture.write_to(&mut bytes, options).unwrap();
    bytes
}

/// `file` with 32-bit fields replaced at these offsets.
pub fn patched(file: &[u8], fields: &[(usize, u32)]) -> Vec<u8> {
    let mut file = file.to_vec();
    for &(at, value) in fields {
        file[at..at + 4].copy_from_slice(&value.to_le_bytes());
    }
    file
}

#[track_caller]
pub fn assert_contains(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "expected '{part}' in: {text}");
}

/// A temporary folder, in which commands run.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a gradient of 16x16 under each of these names.
    pub fn with_images(names: &[&str]) -> Self {
        let folder = Self::new();
        for (seed, name) in (0..).zip(names) {
            gradient(16, 16, seed).save(folder.path(name)).unwrap();
        }
        folder
    }

    /// With these files of `tests/files/faults`.
    pub fn with_faults(names: &[&str]) -> Self {
        let (folder, faults) = (Self::new(), Path::new(FAULTS));
        for name in names {
            folder.write(name, fs::read(faults.join(name)).unwrap());
        }
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The files anywhere below `name`, hidden ones too, in order.
    pub fn files(&self, name: &str) -> Vec<String> {
        let root = self.path(name);
        let entries = walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().flatten();
        let files = entries.filter(|entry| entry.file_type().is_file());
        files
            .map(|file| {
                file.path().strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/")
            })
            .collect()
    }

    /// `program` with `arguments`, which are split at spaces.
    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn pillow_command(&self, arguments: &str) -> Command {
        let mut command = self.command("python3", "");
        command
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/pillow.py"))
            .args(arguments.split(' '));
        command
    }

    pub fn pillow(&self, arguments: &str) {
        Run::of(&mut self.pillow_command(arguments)).succeeds();
    }

    pub fn texelmill(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(TEXELMILL, arguments))
    }

    /// `texelmill encode`, quickly and without a device.
    pub fn encode(&self, arguments: &str) -> Run {
        self.texelmill(&format!("encode --device cpu -q realtime {arguments}"))
    }
}

/// A command that has ended.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let started = command.output();
        started.unwrap_or_else(|error| panic!("{command:?}: {error}; tests/run installs it")).into()
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:?}");
        self
    }

    /// With this exit code, and one line that has all of `parts`.
    #[track_caller]
    pub fn fails(self, code: i32, parts: &[&str]) {
        assert_eq!((self.code, self.stderr.lines().count()), (Some(code), 1), "{self:?}");
        parts.iter().for_each(|part| assert_contains(&self.stderr, part));
    }

    pub fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}
