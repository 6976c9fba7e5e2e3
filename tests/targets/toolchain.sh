# shellcheck shell=bash
# Rust for other targets, for the programs in this folder.
#
# Where rustup cannot supply a target, Debian's `rustc-web` builds the standard library from source.
# It is unpacked and not installed, so that it never takes the place of the system's Rust.

# shellcheck source=tests/setup.sh
source tests/setup.sh

debian_rust=$tools/rustc-web
cross=$tools/cross

# cross_cargo TARGET COMMAND [ARGUMENT...]: cargo for that target, unoptimised. All targets share one
# folder, so build scripts and macros are compiled once.
cross_cargo() (
    export CARGO_BUILD_TARGET=$1 CARGO_PROFILE_DEV_OPT_LEVEL=0
    export CARGO_TARGET_DIR=$cross CARGO_BUILD_BUILD_DIR=$cross
    rustup_supplies "$1" >&2 || use_debian_rust "$1" >&2
    cargo "$2" --locked "${@:3}"
)

rustup_supplies() {
    [[ -d $(rustc --print target-libdir --target "$1") ]] && return
    # Without its server rustup waits for minutes, so it is not asked again once it has failed.
    [[ ! -d $debian_rust ]] && timeout 60 rustup target add "$1"
}

use_debian_rust() {
    [[ -d $debian_rust ]] || unpack_debian_rust
    local usr=$debian_rust/usr
    export PATH=$usr/bin:$PATH LD_LIBRARY_PATH=$usr/lib/x86_64-linux-gnu
    export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort
    case $1 in
    wasm32-*) export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$usr/bin/wasm-ld ;;
    *-windows-gnu) build_startup_objects "$1" ;;
    esac
}

unpack_debian_rust() {
    echo "unpacking Debian's rustc-web"
    apt_get update
    local parts=(rustc-web cargo-web rust-web-clippy rust-web-src) needed llvm deb
    needed=$(apt-cache depends --recurse --important "${parts[@]}")
    llvm=$(sed -n 's/^libllvm//p' <<<"$needed" | sort -n | tail -n 1)
    [[ $llvm ]] || die "neither rustup nor this system's packages have Rust for other targets"
    mapfile -t -O "${#parts[@]}" parts < <(grep '^libstd-rust-web' <<<"$needed")
    install_packages libcurl4 libedit2 libgit2-1.5 libsqlite3-0 libxml2 libz3-4

    local work=$debian_rust.partial
    rm -rf "$work"
    mkdir -p "$work"
    (cd "$work" && apt-get -qq download "${parts[@]}" "libllvm$llvm" "lld-$llvm") ||
        die "rustc-web could not be downloaded"
    for deb in "$work"/*.deb; do
        dpkg-deb --extract "$deb" "$work"
        rm "$deb"
    done
    ln -s "wasm-ld-$llvm" "$work/usr/bin/wasm-ld"
    mv "$work" "$debian_rust"
}

# Every MinGW program is linked with these two, which cargo does not build with the library.
build_startup_objects() {
    local rustlib=$debian_rust/usr/lib/rustlib name
    mkdir -p "$rustlib/$1/lib"
    for name in rsbegin rsend; do
        [[ -f $rustlib/$1/lib/$name.o ]] ||
            rustc --target "$1" --emit "obj=$rustlib/$1/lib/$name.o" \
                "$rustlib/src/rust/library/rtstartup/$name.rs"
    done
}

# Prints where the command for this machine is, built as tests/run builds it.
native_command() {
    cargo test --locked --no-run --test files --message-format json |
        sed -n 's|.*"executable":"\([^"]*/debug/texelmill\)".*|\1|p'
}
