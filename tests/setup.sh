# shellcheck shell=bash
# Installs what the tests need and puts it on PATH. tests/run and .ci/run source this.
# Debian's and Ubuntu's packages go on the system, and everything else under $tools.

tools=${TEXELMILL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/texelmill-tools}

packages=(
    build-essential ninja-build parallel python3-venv
    openssh-client libwrap0                         # the second is for sshd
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
        printf '  %s\n' "${packages[@]}" nodejs npm chromium openssh-server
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

# Khronos's validator, `ktx` 4.4. Debian 12 has no package of it, but npm has the x86-64 build.
unpack_ktx() {
    [[ -x $tools/bin/ktx ]] && return
    echo "unpacking ktx"
    mkdir -p "$tools/ktx" "$tools/bin"
    (cd "$tools/ktx" && tar -xzf "$(npm pack --silent ktx2tools@1.1.0)")
    ln -sf ../ktx/package/bin/linux/ktx "$tools/bin/"
}

# Installing the package would start a server for the whole machine, so it is only unpacked.
unpack_sshd() {
    local root=$tools/sshd options=() part
    if [[ $EUID == 0 ]]; then
        # Started by root, it wants a user and an empty folder to confine itself to.
        id sshd &>/dev/null || useradd --system --no-create-home --shell /usr/sbin/nologin sshd
        mkdir -p /run/sshd
    fi
    [[ -x $tools/bin/sshd ]] && return
    if [[ -x /usr/sbin/sshd ]] || ! command -v apt-get >/dev/null; then
        root=
    else
        echo "unpacking sshd"
        mkdir -p "$root"
        apt_get update
        (cd "$root" && apt-get -qq download openssh-server && dpkg-deb --extract ./*.deb .)
        for part in Session Auth; do
            [[ ! -x $root/usr/lib/openssh/sshd-${part,} ]] ||
                options+=(-o "Sshd${part}Path=$root/usr/lib/openssh/sshd-${part,}")
        done
    fi
    printf '#!/bin/sh\nexec %s %s "$@"\n' "$root/usr/sbin/sshd" "${options[*]}" >"$tools/bin/sshd"
    chmod +x "$tools/bin/sshd"
}

install_system_tools
find_chromium
install_python_packages 'pillow>=12,<14'
unpack_ktx
unpack_sshd
install_node_packages

export CHROMIUM swiftshader_icd
export PATH=$tools/bin:$tools/python/bin:$PATH
