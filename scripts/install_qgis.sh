#!/bin/sh
# Install QGIS, a virtual screen and a browser for the tests, where that is possible: as root on Debian or its kin.
set -eu
packages="qgis python3-qgis qgis-providers python3-venv xvfb xauth fonts-dejavu-core git poppler-utils qgis-server chromium"
if ! command -v apt-get >/dev/null || [ "$(id -u)" != 0 ]; then
    command -v qgis_process >/dev/null || echo "QGIS is not installed, so its tests will be skipped."
    exit 0
fi
for package in $packages; do
    if ! dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed"; then
        apt-get update -qq
        # shellcheck disable=SC2086
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages >/dev/null
        break
    fi
done
