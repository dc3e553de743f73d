#!/usr/bin/env bash
# Checks the readers and the simulator against other people's files, which are not part of the project.
# Usage: field-files.sh TOOLS_FOLDER FIELD_FOLDER
set -euo pipefail
export LC_ALL=C

tools=${1:?the folder that holds wmat and spikenet}
field=${2:?the folder of field files}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0

expect() {
  local file=$1 right=$2 found=$3
  if [[ $found == "$right" ]]; then
    echo "ok    $file: $found"
  else
    echo "WRONG $file: found '$found', expected '$right'"
    status=1
  fi
}

matrix() {
  expect "$1" "$2" "$("$tools/wmat" info "$field/$1" |
    awk '{ fact[$1] = $2 } END { printf "%d x %d, %d entries, sum %.6g", fact["rows"], fact["cols"], fact["nonzeros"], fact["sum"] }')"
}

patterns() {
  expect "$1" "$2" "$("$tools/wmat" patterns "$scratch/empty.wmat" "$field/$1" --strength 1 -o "$scratch/out.wmat" | sed 's/.*: //')"
}

spikes() {
  expect "$1" "$2" "$("$tools/spikenet" spikes "$field/$1" | awk 'END { print NR " spikes" }')"
}

# Auryn's regression test records this MD5. The arguments are a command that takes those of spikenet run.
coba() {
  rm -rf "$scratch/coba"
  "$@" "$field/coba/model.toml" --quiet --out "$scratch/coba" >"$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }
  expect "${*/#$tools\//}" 1d30d82262cae4588364510361ca8305 \
    "$(sort -s -k1,1n -k2,2n "$scratch"/coba/e.*.ras | awk '$2 % 2 == 0 { printf "%.5f %d\n", $1, $2 }' | md5sum | cut -c 1-32)"
}

printf '%s\n' '%%MatrixMarket matrix coordinate real general' '1000000 1000000 0' >"$scratch/empty.wmat"

matrix coba/pynn.ii.wmat '800 x 800, 12788 entries, sum 65218.8'
matrix files/ident_conn.wmat '1000 x 1000, 1000 entries, sum 800'
matrix files/karate.mtx '34 x 34, 156 entries, sum 156'
matrix files/LFAT5.mtx '14 x 14, 46 entries, sum 1.25815e+07'
matrix files/full.mtx '3 x 3, 9 entries, sum 4.497'
matrix files/julia_test.mtx '11 x 12, 5 entries, sum 5'
matrix files/ani1_nonsymm.mtx '36 x 36, 238 entries, sum 42.0738'
patterns files/rf1.pat 'patterns 4, members 4234'
patterns files/shapes_cues.pat 'patterns 20, members 14380'
patterns files/squarev5.pat 'patterns 1, members 1316'
patterns files/wulfp3.pat 'patterns 3, members 2411'
spikes files/lgnet.0.p.ras '12807 spikes'
spikes files/ssbm_auryn_target.ras '1630 spikes'
coba "$tools/spikenet" run
coba "$tools/spikenet" run --threads 3
coba "$tools/spikenet" run --exchange-every 1
coba mpiexec.mpich -n 2 "$tools/spikenet" run
coba mpiexec.openmpi -n 3 "$tools/spikenet" run
coba env DOTNET_EnableAVX512=0 "$tools/spikenet" run
coba env DOTNET_EnableHWIntrinsic=0 "$tools/spikenet" run
exit $status
