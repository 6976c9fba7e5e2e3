//! Tells the shared source which wgpu it has, and `lib.rs` where that source is.

fn main() {
    let version = env!("CARGO_PKG_NAME").trim_start_matches("texelmill-wgpu");
    println!("cargo::rustc-cfg=wgpu=\"{version}\"");
    // Packaging follows the links `src` and `shaders`. A checkout on Windows may not have them.
    if std::fs::symlink_metadata("src").is_ok_and(|source| source.is_dir()) {
        println!("cargo::rustc-cfg=packaged");
    }
    println!(r#"cargo::rustc-check-cfg=cfg(feature, values("images", "export", "cli"))"#);
    println!("cargo::rustc-check-cfg=cfg(packaged)");
    println!("cargo::rerun-if-changed=build.rs");
}
