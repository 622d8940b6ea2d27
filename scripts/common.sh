# Shared by the scripts: installing Debian packages and building. Source it; do not run it.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Prints the packages of the named groups in scripts/packages.txt that are not installed.
missing_packages() {
  local group package
  while read -r group package _; do
    if [[ " $* " == *" $group "* && $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      echo "$package"
    fi
  done <"$root/scripts/packages.txt"
}

# Installs those packages. Where that cannot be done it names them, and leaves it to the build to find out
# whether they are there under other names.
install_packages() {
  local missing as_root=()
  mapfile -t missing < <(missing_packages "$@")
  if ((${#missing[@]} == 0)); then return; fi
  if ! command -v apt-get >/dev/null; then
    echo "This is not a Debian system. Svod needs the equivalents of: ${missing[*]}" >&2
    return
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "These packages are missing, and there is no sudo to install them: ${missing[*]}" >&2
      return
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update even when the packages can be had.
  "${as_root[@]}" apt-get update -qq >&2 || true
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null; then
    echo "Could not install: ${missing[*]}" >&2
    exit 3
  fi
}

# build TARGET [CMAKE OPTION...]: configures if needed and builds. All it prints goes to standard error, and a
# failure ends the script with status 3, since 1 would mean that a check failed.
build() {
  local target=$1 log
  shift
  if [[ ! -f $root/build/build.ninja || $# -gt 0 ]]; then
    if ! log=$(cd "$root" && cmake --preset release "$@" 2>&1); then
      echo "$log" >&2
      exit 3
    fi
  fi
  cmake --build "$root/build" --parallel "$(nproc)" --target "$target" | sed -u '/^ninja: no work to do/d; /Re-checking globbed directories/d' >&2 || exit 3
}

# Builds what the speed suite runs, with the peers that are installed.
build_benchmarks() {
  build all -DSVOD_BENCHMARKS=ON
  build svod-speed
}
