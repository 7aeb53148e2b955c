#!/bin/sh
# Run the tests in a new Debian root with the other of QGIS 3.22 (Debian 12) and 3.40 (Debian 13). Needs root on Debian.
set -eu
cd "$(dirname "$0")/.."
suite=trixie
grep -q trixie /etc/os-release && suite=bookworm
root=${OTHER_ROOT:-$PWD/build/$suite}

if [ ! -e "$root/.ready" ]; then
    apt-get update -qq
    apt-get install -y -qq mmdebstrap debian-archive-keyring >/dev/null
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    rm -rf "$root" && mkdir -p "$root"
    mmdebstrap --mode=root --variant=apt \
        --include=make,ca-certificates,qgis,python3-qgis,qgis-providers,python3-venv,xvfb,xauth,fonts-dejavu-core,git,poppler-utils,python3-pyqt5.qtsvg,qgis-server \
        "$suite" "$root" "$mirror"
    touch "$root/.ready"
fi

# The root reaches the packages as this machine does.
for file in /etc/pip.conf /etc/hosts /etc/resolv.conf /etc/ssl/certs/ca-certificates.crt "$HOME/.config/pip/pip.conf"; do
    [ ! -e "$file" ] || cp -L --parents "$file" "$root"
done
mkdir -p "$root/src/seisgeo" "$root/src/shared"
git ls-files --cached --others --exclude-standard | tar -cf - --ignore-failed-read -T - | tar -xf - -C "$root/src/seisgeo"
data=${SEISGEO_DATA:-../shared/data}
[ -e "$root/src/shared/data" ] || cp -rL "$data" "$root/src/shared/data"
# The mounts end with the command.
unshare --mount sh -c '
    mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" &&
    chroot "$0" env -u PYTHONPATH -u SEISGEO_DATA PATH=/usr/bin:/bin:/usr/sbin:/sbin CI=true make -C /src/seisgeo test
' "$root"
