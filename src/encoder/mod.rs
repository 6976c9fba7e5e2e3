//! Encoding images that are in memory, on a GPU or on the CPU.

mod call;
mod checker;
mod coverage;
mod crew;
mod hybrid;
mod job;
mod on_cpu;
mod on_gpu;
mod output;
mod pace;
mod pending;
mod plan;
mod reading;
mod request;
mod rounds;
mod runner;
mod sample;
mod standby;
mod submissions;
#[cfg(test)]
mod tests;
mod timer;
mod trials;
mod verify;

use std::borrow::Cow;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

pub use request::Request;
pub use timer::KernelTimer;
pub use verify::Mismatch;

use crate::gpu::{IN_BROWSER, find_adapters, open_best, open_device};
use crate::{CompressedTexture, Error, Image, Options, Result, Shape};
use call::{encode_one, run_all};
use checker::Checker;
use crew::Crew;
use hybrid::Hybrid;
use on_gpu::Gpu;
use runner::Runner;

/// Where an [`Encoder`] runs. The bytes are the same everywhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DeviceChoice {
    /// The best adapter. With none, or once it is lost, out of memory or wrong, the CPU.
    #[default]
    Auto,
    /// The best adapter, or an error.
    Gpu,
    /// The reference, on all cores.
    Cpu,
}

/// How far [`Encoder::encode_many`] has got, in texels of all levels and layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The texels that are encoded.
    pub done: u64,
    /// The texels of all valid requests.
    pub total: u64,
}

/// Who has done an [`Encoder`]'s work so far, in texels of all levels and layers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorkDone {
    /// What the reference encoded.
    pub on_cpu: u64,
    /// What the device encoded.
    pub on_gpu: u64,
    /// The device's adapter, also if it has been given up since.
    pub adapter: Option<String>,
}

/// Compresses images that are in memory, of any size. Calls block, and threads may share one.
/// For textures that are on a device and stay there, see [`Compressor`](crate::Compressor).
///
/// It holds its device to the CPU reference: each pipeline on blocks that take every path before
/// its first result is used, and each submission on a few of its blocks. A difference is
/// [`Error::WrongResult`], or with [`DeviceChoice::Auto`] moves the whole call to the CPU.
///
/// A browser cannot block, so there it works only on the CPU, which [`DeviceChoice::Auto`] takes.
/// Calls that need a device give [`Error::Unsupported`].
///
/// ```
/// use texelmill::{DeviceChoice, Encoder, Format, Image, Options, Quality};
///
/// let image = Image::from_rgba8(64, 32, vec![200; 64 * 32 * 4])?;
/// let options = Options::new(Format::Bc7, Quality::Realtime).with_mips(true);
/// let texture = Encoder::new(DeviceChoice::Auto)?.encode(&image, &options)?;
/// assert_eq!(texture.levels().len(), 7);
/// # Ok::<(), texelmill::Error>(())
/// ```
pub struct Encoder {
    gpu: Option<Gpu>,
    checker: Checker,
    /// If the CPU may take over from the device: why it did.
    fallback: Option<OnceLock<String>>,
    /// In place of those three.
    hybrid: Option<Hybrid>,
    /// The texels that the CPU and the GPU have encoded.
    done: [AtomicU64; 2],
}

impl Encoder {
    /// An encoder on a device of its own, or on the CPU.
    pub fn new(choice: DeviceChoice) -> Result<Self> {
        if choice == DeviceChoice::Cpu {
            return Ok(Self::cpu());
        }
        match open_best(|_| true) {
            Ok(Some((device, queue))) => {
                let fallback = (choice == DeviceChoice::Auto).then(OnceLock::new);
                Ok(Self { fallback, ..Self::on_device(&device, &queue) })
            }
            none if choice == DeviceChoice::Gpu => Err(none.err().unwrap_or(Error::NoAdapter)),
            none => {
                Ok(Self { fallback: none.err().map(|it| it.to_string().into()), ..Self::cpu() })
            }
        }
    }

    /// An encoder on the best adapter whose name contains `name`, in either case.
    pub fn with_adapter(name: &str) -> Result<Self> {
        let adapters = find_adapters()?;
        let known: Vec<_> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
        match known.iter().position(|known| known.to_lowercase().contains(&name.to_lowercase())) {
            Some(index) => {
                let (device, queue) = open_device(&adapters[index])?;
                Ok(Self::on_device(&device, &queue))
            }
            None if known.is_empty() => Err(Error::NoAdapter),
            None => Err(Error::UnknownAdapter { name: name.to_owned(), known }),
        }
    }

    /// An encoder that runs the reference on all cores.
    pub fn cpu() -> Self {
        let (checker, done) = Default::default();
        Self { gpu: None, checker, fallback: None, hybrid: None, done }
    }

    /// An encoder that starts on the CPU at once. When that has over half a second of work left,
    /// it opens the best hardware adapter and builds its pipelines on a thread of its own. From
    /// then on each gets as much of the work as its speed calls for. A device that fails is given
    /// up, as with [`DeviceChoice::Auto`]. It cannot [`verify`](Self::verify).
    ///
    /// Nothing waits for that thread, so a driver may still be compiling when the encoder is
    /// dropped. Some drivers crash if the process runs its exit handlers meanwhile: a program
    /// that ends soon after should leave through `_exit`.
    ///
    /// ```
    /// use texelmill::{Encoder, Format, Image, Options, Quality};
    ///
    /// let (encoder, image) = (Encoder::hybrid(), Image::from_rgba8(8, 8, vec![9; 256])?);
    /// encoder.encode(&image, &Options::new(Format::Bc7, Quality::Realtime))?;
    /// assert_eq!(encoder.work_done().on_cpu, 64);
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    pub fn hybrid() -> Self {
        Self::hybrid_with(|adapter| adapter.device_type != wgpu::DeviceType::Cpu)
    }

    /// [`Encoder::hybrid`] with the best adapter for which `welcome` is true.
    pub fn hybrid_with(
        welcome: impl Fn(&wgpu::AdapterInfo) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { hybrid: (!IN_BROWSER).then(|| Hybrid::new(Arc::new(welcome))), ..Self::cpu() }
    }

    /// An encoder on the caller's device, which needs no optional feature.
    pub fn on_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { gpu: Some(Gpu::new(device, queue)), ..Self::cpu() }
    }

    /// The device in use, or `None` on the CPU.
    pub fn device(&self) -> Option<&wgpu::Device> {
        self.runner().working_gpu().map(|gpu| &gpu.context.device)
    }

    /// The adapter in use, or `None` on the CPU.
    pub fn adapter_info(&self) -> Option<wgpu::AdapterInfo> {
        self.device().map(wgpu::Device::adapter_info)
    }

    /// Why the CPU took over, if it has: with [`DeviceChoice::Auto`], the device failed, or
    /// wrote other bytes than the reference. A hybrid encoder also says so if it finds none.
    pub fn fallback_reason(&self) -> Option<&str> {
        self.runner().fallback?.get().map(String::as_str)
    }

    /// How the work of all calls so far was divided.
    pub fn work_done(&self) -> WorkDone {
        let [on_cpu, on_gpu] = self.done.each_ref().map(|texels| texels.load(Relaxed));
        let adapter = self.runner().gpu.map(|gpu| gpu.context.device.adapter_info().name);
        WorkDone { on_cpu, on_gpu, adapter }
    }

    /// How many calls at once keep both the CPU and a GPU busy.
    #[cfg(feature = "images")]
    pub(crate) fn useful_calls(&self) -> usize {
        1 + self.hybrid.iter().len()
    }

    /// Says how many texels later calls will bring, if that is known.
    #[cfg(feature = "images")]
    pub(crate) fn expect(&self, texels: Option<u64>) {
        if let Some(hybrid) = &self.hybrid {
            hybrid.expected.store(texels.unwrap_or(hybrid::UNKNOWN), Relaxed);
        }
    }

    /// Compresses one image.
    pub fn encode(&self, image: &Image, options: &Options) -> Result<CompressedTexture> {
        encode_one(self.crew(), Request::single(image, options))
    }

    /// Compresses the layers of an array or the faces of cubes, which all have one size.
    pub fn encode_layers(
        &self,
        layers: &[Image],
        shape: Shape,
        options: &Options,
    ) -> Result<CompressedTexture> {
        encode_one(self.crew(), Request::new(layers, shape, options))
    }

    /// Compresses several textures, and returns a result for each. Small ones share submissions,
    /// which is much faster than a call for each.
    ///
    /// `progress` is called on this thread after each submission, so also within a large image. If
    /// it breaks, the textures that are not finished get [`Error::Cancelled`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use texelmill::{Encoder, Format, Image, Options, Quality, Request};
    ///
    /// let icons = vec![Image::from_rgba8(16, 16, vec![255; 1024])?; 100];
    /// let options = Options::new(Format::Bc7, Quality::Realtime);
    /// let requests: Vec<_> = icons.iter().map(|icon| Request::single(icon, &options)).collect();
    /// let textures = Encoder::cpu().encode_many(&requests, |progress| {
    ///     println!("{} of {} texels", progress.done, progress.total);
    ///     ControlFlow::Continue(())
    /// });
    /// assert!(textures.iter().all(Result::is_ok));
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    pub fn encode_many(
        &self,
        requests: &[Request<'_>],
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Vec<Result<CompressedTexture>> {
        let outputs = run_all(self.crew(), requests, &mut progress);
        outputs.into_iter().map(|output| output?.into_texture()).collect()
    }

    /// The texels that the kernel would get for the largest level: converted, edited, resized and
    /// padded. Compare a decoded texture with these to measure compression alone. Resizing runs on
    /// the encoder's device; an image that keeps its size is edited on the host.
    ///
    /// ```
    /// use texelmill::{Encoder, Format, Image, Options, Quality};
    ///
    /// let image = Image::from_rgba8(2, 1, vec![0, 0, 0, 255, 255, 255, 255, 255])?;
    /// let options = Options::new(Format::Bc7, Quality::Realtime).with_max_size(1);
    /// assert_eq!(*Encoder::cpu().prepared_image(&image, &options)?.to_rgba8(), [188, 188, 188, 255]);
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    pub fn prepared_image(&self, image: &Image, options: &Options) -> Result<Image> {
        let (mut layers, premultiplied) = self.prepare_layers(Request::single(image, options))?;
        Ok(layers.remove(0).into_owned().with_premultiplied(premultiplied))
    }

    /// The same for each layer, and whether they are premultiplied.
    pub(crate) fn prepare_layers<'a>(
        &self,
        request: Request<'a>,
    ) -> Result<(Vec<Cow<'a, Image>>, bool)> {
        let requests = [Request { only_prepares: true, ..request }];
        let output = run_all(self.crew(), &requests, &mut |_| ControlFlow::Continue(())).remove(0);
        output.map(|output| (output.prepared, output.reading.premultiplied))
    }

    fn crew(&self) -> Crew<'_> {
        Crew { runner: self.runner(), hybrid: self.hybrid.as_ref(), done: Some(&self.done) }
    }

    fn runner(&self) -> Runner<'_> {
        let (gpu, checker, fallback) = match self.hybrid.as_ref().map(|it| it.standby.found()) {
            Some(found) => (found.gpu.get(), &found.checker, Some(&found.failure)),
            None => (self.gpu.as_ref(), &self.checker, self.fallback.as_ref()),
        };
        Runner { gpu, checker: Some(checker), fallback }
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let adapter = self.adapter_info().map(|info| info.name);
        write!(formatter, "Encoder({})", adapter.as_deref().unwrap_or("CPU"))
    }
}
