//! The ISPC and astcenc peers need the C++ runtime.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        println!("cargo::rustc-link-arg=-lstdc++");
    }
}
