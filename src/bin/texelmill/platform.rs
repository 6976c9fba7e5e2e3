//! Settings of the whole process, which a library must leave alone but a command may change.

#![expect(unsafe_code, reason = "the environment, the allocator and _exit have no safe interface")]

/// Mesa looks for a display, and where this variable is unset, as on build servers, that prints
/// lines that start with "error:". With any folder, it finds none in silence.
pub fn silence_wayland_probe() {
    if cfg!(target_os = "linux")
        && std::env::var_os("XDG_RUNTIME_DIR").is_none_or(|folder| folder.is_empty())
    {
        // SAFETY: no other thread has started.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", "/") };
    }
}

/// glibc keeps freed buffers of up to 32 MiB in a pool for each thread, so a batch of large images
/// would grow by hundreds of MiB that it does not use.
pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: this is glibc's declaration, and any thread may call it at any time.
        unsafe extern "C" {
            safe fn malloc_trim(keep: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}

/// Ends the process without its exit handlers. They would tear a driver down under a thread that
/// is still compiling with it. Every file is closed by now, and only the output is left to flush.
pub fn exit(status: u8) -> ! {
    let _ = std::io::Write::flush(&mut std::io::stdout());
    #[cfg(unix)]
    {
        // SAFETY: this is POSIX's declaration, and any thread may call it at any time.
        unsafe extern "C" {
            safe fn _exit(status: std::ffi::c_int) -> !;
        }
        _exit(status.into())
    }
    // Windows stops the other threads before it unloads anything.
    #[cfg(not(unix))]
    std::process::exit(status.into())
}
