#!/usr/bin/env bash
# Runs the code blocks of the manual, each page in a folder of its own. A toml block becomes model.toml.
# A block is left out if the line before it is a comment that starts with "<!-- not run:".
# Usage: manual.sh TOOLS_FOLDER CONSOLE_PROJECT PAGE...
set -euo pipefail

checkout=$PWD
export PATH=${1:?the folder that holds wmat and spikenet}:$PATH
project=${2:?a console project that references the packages}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0

# Writes each block to FOLDER/LINE.LANGUAGE.
extract() {
  mkdir -p "$2"
  awk -v folder="$2" '
    /^```/ { inside = !inside; file = inside && before !~ /^<!-- not run:/ ? sprintf("%s/%04d.%s", folder, NR, substr($0, 4)) : ""; next }
    file != "" { print > file }
    { before = $0 }' "$1"
}

run() {
  case $1 in
    *.toml) cp "$1" model.toml && spikenet run model.toml --quiet --out checked ;;
    *.sh) bash -e "$1" ;;
    *.python) /usr/bin/python3 "$1" ;;
    *.csharp) cp "$1" "$project/Program.cs" && dotnet build "$project" --no-restore -v quiet -o "$project/out" && "$project/out/program" ;;
  esac
}

extract docs/model-file.md "$scratch/default"
for page in "${@:3}"; do
  folder=$scratch/$page
  extract "$checkout/$page" "$folder/blocks"
  cd "$folder"
  cp "$scratch"/default/*.toml model.toml
  ln -s "$checkout/examples" "$checkout/benchmarks" .
  for block in $(find blocks -type f ! -name '*.text' | sort); do
    if run "$block" >log 2>&1 </dev/null; then
      echo "ok    $page, $block"
    else
      echo "WRONG $page, $block"
      cat log
      status=1
    fi
  done
done
exit $status
