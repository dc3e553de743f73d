#!/usr/bin/env bash
# Installs Debian packages, or says how to.
set -euo pipefail

as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
echo "Installing $*"
if ! { "${as_root[@]}" apt-get update -qq && "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null; }; then
  echo "The tests need these packages. On Debian or Ubuntu, as root: apt-get install $*" >&2
  exit 1
fi
