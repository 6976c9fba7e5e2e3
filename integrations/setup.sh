# shellcheck shell=bash
# What the integrations' `check` scripts share. They source it from the top of the repository.

# shellcheck source=tests/setup.sh
source tests/setup.sh

if ! cargo clippy --version >/dev/null || ! cargo fmt --version >/dev/null; then
    rustup component add clippy rustfmt
fi

lavapipe=(/usr/share/vulkan/icd.d/lvp_icd*.json)
VK_DRIVER_FILES=$(IFS=: && echo "${lavapipe[*]}")
export WGPU_BACKEND=vulkan VK_DRIVER_FILES VK_ICD_FILENAMES=$VK_DRIVER_FILES
export XDG_RUNTIME_DIR=${XDG_RUNTIME_DIR:-$tools}
unset WGPU_ADAPTER_NAME

# Runs cargo with clippy as the compiler of this workspace's own code. `cargo clippy` would go
# through every dependency a second time.
linting_cargo() {
    RUSTC_WORKSPACE_WRAPPER=clippy-driver CLIPPY_ARGS=-Dwarnings cargo "$@"
}

expect_one_wgpu() {
    local versions
    versions=$(cargo tree --locked --prefix none | grep -o '^wgpu v[^ ]*' | sort -u)
    [[ $versions != *$'\n'* ]] || die "the build has more than one wgpu: ${versions//$'\n'/, }"
}
