#!/bin/sh
# A zoning and a report for each of several regions: sh batch.sh CATALOG FAULTS RESULTS_FOLDER REGION...
# A region that fails does not stop the others. A second run redoes only what has changed.
set -u
[ $# -ge 4 ] || { echo "Usage: sh batch.sh CATALOG FAULTS RESULTS_FOLDER REGION..." >&2; exit 2; }
catalog=$1 faults=$2 results=$3 status=0
shift 3
qgis=$(command -v qgis_process.bin || command -v qgis_process) # Debian 12 needs the first.
export QT_QPA_PLATFORM=offscreen

for region in "$@"; do
    name=$(basename "$region")
    out="$results/${name%.*}"
    "$qgis" run seisgeo:zoning -- INPUT="$catalog" FAULTS="$faults" REGION="$region" OUTPUT="$out" &&
        "$qgis" run seisgeo:report -- INPUT="$out" ||
        { echo "$name failed." >&2; status=1; }
done
exit $status
