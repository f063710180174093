# Shared by the scripts beside it, which set $root first. They need to be run as root on Debian.
source "$root/cmake/setup.sh"

# make_system SUITE [FOLDER]: sets $system to a minimal Debian that has the last commit in /rngauge.
# A FOLDER is kept and used again; without one, the system is removed at the end.
make_system() {
  if (($(id -u) != 0)); then
    echo "This needs root, for debootstrap and chroot." >&2
    exit 2
  fi
  install_packages systems
  system=${2:-$(mktemp -d)}
  if [[ -z ${2:-} ]]; then trap 'rm -rf --one-file-system "$system"' EXIT; fi
  if [[ ! -d $system/rngauge ]]; then
    debootstrap --variant=minbase "$1" "$system" >/dev/null
    chmod 755 "$system"
    git init --quiet "$system/rngauge"
  fi
  git -C "$system/rngauge" fetch --quiet "$root" HEAD
  git -C "$system/rngauge" checkout --quiet --force FETCH_HEAD
}

# inside COMMAND...: runs it in that system's checkout. The mounts end with the command.
inside() {
  # shellcheck disable=SC2016
  unshare --mount sh -ec 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"; exec chroot "$0" "$@"' \
    "$system" env -i -C /rngauge HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"
}
