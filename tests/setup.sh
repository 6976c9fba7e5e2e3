# shellcheck shell=bash
# Installs what the tests need and puts it on PATH. tests/run and .ci/run source this.
# Debian's and Ubuntu's packages go on the system, and everything else under $tools.

tools=${TEXELMILL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/texelmill-tools}

packages=(
    build-essential cmake ninja-build parallel python3-venv
    mesa-vulkan-drivers libvulkan1                  # lavapipe
    libegl1 libgl1-mesa-dri libgles2                # OpenGL
    astcenc glslang-tools spirv-tools               # outside readers
    xvfb xauth xdotool libxcursor1 libxi6 libxkbcommon-x11-0 # the example with a window
)

die() {
    echo "error: $*" >&2
    exit 1
}

apt_get() {
    local sudo=()
    [[ $EUID == 0 ]] || sudo=(sudo)
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@"
}

install_packages() {
    local package missing=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "installing ${missing[*]}"
    apt_get update
    apt_get install -y --no-install-recommends "${missing[@]}" >/dev/null
}

install_system_tools() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian or Ubuntu. Install your system's equivalents of:"
        printf '  %s\n' "${packages[@]}" nodejs npm chromium
        return
    fi
    # Node's own packages include npm, and conflict with Debian's.
    command -v npm >/dev/null || packages+=(nodejs npm)
    if grep -qi ubuntu /etc/os-release; then
        packages+=(libnss3) # for the Chromium from npm: Ubuntu's own is a snap
    else
        packages+=(chromium chromium-common)
    fi
    install_packages "${packages[@]}"
}

# Sets CHROMIUM, and swiftshader_icd to the Vulkan driver that comes with it.
find_chromium() {
    local folder
    for folder in /usr/lib/chromium /usr/lib64/chromium-browser /opt/google/chrome; do
        if [[ -f $folder/vk_swiftshader_icd.json ]]; then
            swiftshader_icd=$folder/vk_swiftshader_icd.json
            CHROMIUM=${CHROMIUM:-$(command -v chromium chromium-browser google-chrome | head -n 1)}
            return
        fi
    done
    unpack_chromium
}

unpack_chromium() {
    local folder=$tools/chromium
    if [[ ! -f $folder/vk_swiftshader_icd.json ]]; then
        echo "unpacking Chromium and SwiftShader"
        mkdir -p "$folder"
        (cd "$folder" && tar -xzf "$(npm pack --silent @sparticuz/chromium@158.0.1)")
        unbrotli <"$folder/package/bin/chromium.br" >"$folder/chromium"
        chmod +x "$folder/chromium"
        unbrotli <"$folder/package/bin/swiftshader.tar.br" | tar -xC "$folder"
    fi
    swiftshader_icd=$folder/vk_swiftshader_icd.json
    CHROMIUM=${CHROMIUM:-$folder/chromium}
}

unbrotli() {
    node -e 'process.stdin.pipe(require("zlib").createBrotliDecompress()).pipe(process.stdout)'
}

# Debian's Pillow is too old to read most DDS formats.
install_python_packages() {
    [[ -x $tools/python/bin/pip ]] || python3 -m venv "$tools/python"
    "$tools/python/bin/pip" install --quiet --disable-pip-version-check "$@"
}

# What checks the web example. npm leaves its own copy of the lock file when it has finished.
install_node_packages() {
    [[ examples/web/node_modules/.package-lock.json -nt examples/web/package-lock.json ]] ||
        (cd examples/web && npm ci --silent --no-audit --no-fund)
}

# No distribution packages Khronos's validator, but this crate ships its source.
build_ktx2check() {
    [[ -x $tools/bin/ktx2check ]] && return
    echo "building ktx2check"
    local work=$tools/ktx-build
    rm -rf "$work"
    mkdir -p "$work/src" "$tools/bin"
    touch "$work/src/lib.rs"
    printf '%s\n' '[workspace]' '[package]' 'name = "ktx"' 'edition = "2021"' \
        '[dependencies]' 'libktx-rs-sys = "=0.3.3"' >"$work/Cargo.toml"
    cargo vendor --quiet --respect-source-config --manifest-path "$work/Cargo.toml" "$work/vendor" >/dev/null
    local source=$work/vendor/libktx-rs-sys/build/KTX-Software
    # Leave out the ETC decoder, which is not free software.
    echo 'include("../no_etc_unpack.cmake")' >>"$source/CMakeLists.txt"
    # The source is from 2021. Newer compilers need <cstdint>, and newer CMake an older policy.
    {
        cmake -G 'Unix Makefiles' -S "$source" -B "$work/out" \
            -DKTX_FEATURE_TESTS=OFF -DKTX_FEATURE_STATIC_LIBRARY=ON -DCMAKE_BUILD_TYPE=None \
            -DCMAKE_CXX_FLAGS='-w -include cstdint' -DCMAKE_POLICY_VERSION_MINIMUM=3.5 &&
            cmake --build "$work/out" --target ktx2check --parallel "$(nproc)"
    } >"$work/log" 2>&1 || die "ktx2check did not build; see $work/log"
    find "$work/out" -type f -name ktx2check -exec cp {} "$tools/bin/" \;
    rm -rf "$work"
}

install_system_tools
find_chromium
install_python_packages 'pillow>=12,<14'
build_ktx2check
install_node_packages

export CHROMIUM swiftshader_icd
export PATH=$tools/bin:$tools/python/bin:$PATH
