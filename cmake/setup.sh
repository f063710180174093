# Shared by run, run-tests and .ci/run, which set $root first. Writes to standard error only and
# never reads standard input: both belong to the program that runs afterwards.

# is_offered PACKAGE: whether apt has it under that very name. Ubuntu has no package of Chromium, and
# its stand-in installs a snap, which cannot run in a container.
is_offered() { [[ $(LC_ALL=C apt-cache policy "$1") == *"Candidate: "[0-9]* ]]; }

# install_packages GROUP...: installs what cmake/packages.txt lists for the groups and is missing.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    return 0 # Not Debian or Ubuntu: CMake names whatever is missing.
  fi
  local wanted=() missing=() as_root=() group package installed
  while read -r group package; do
    if [[ " $* " == *" $group "* ]]; then wanted+=("$package"); fi
  done <"$root/cmake/packages.txt"
  installed=$(dpkg-query -W -f='${Package} ${db:Status-Status}\n' "${wanted[@]}" 2>/dev/null || true)
  for package in "${wanted[@]}"; do
    grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  echo "Installing missing packages: ${missing[*]}" >&2
  if (($(id -u) != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "sudo is not available; as root, run: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || true # One stale mirror need not stop us.
  local offered=()
  for package in "${missing[@]}"; do
    if is_offered "$package"; then offered+=("$package"); else echo "This system has no $package." >&2; fi
  done
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${offered[@]}" </dev/null >&2 || exit 2
}

# build TARGET [CMAKE OPTION...]: brings build/ up to date, and is silent when it already is.
build() (
  local target=$1 dir=$root/build options=()
  shift
  mkdir -p "$dir"
  # Both ends of `./run generate ... | ./run test -` arrive here at once.
  if command -v flock >/dev/null; then exec 9>"$dir/.lock" && flock 9; fi
  if [[ ! -f $dir/CMakeCache.txt ]]; then
    options+=(-DCMAKE_UNITY_BUILD=ON) # A build from nothing takes half as long this way.
    if command -v ninja >/dev/null; then options+=(-G Ninja); fi
  fi
  if (($#)) || [[ ! -x $dir/rngauge ]]; then
    echo "Building in $dir; the first build takes a few minutes." >&2
    cmake -S "$root" -B "$dir" -DCMAKE_BUILD_TYPE=Release "${options[@]}" "$@" \
      </dev/null >"$dir/build.log" 2>&1 || { cat "$dir/build.log" >&2; exit 2; }
  fi
  cmake --build "$dir" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)" \
    </dev/null >"$dir/build.log" 2>&1 || { cat "$dir/build.log" >&2; exit 2; }
)
