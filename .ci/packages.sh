#!/usr/bin/env bash
# Runs the COBA network from each thing that is shipped, alone and on two MPI ranks, outside the checkout.
# Leaves the installed tools in SCRATCH/tools, the self-contained spikenet in SCRATCH/self-contained,
# and a project that references the packages in SCRATCH/program.
# Usage: packages.sh SCRATCH
set -euo pipefail

checkout=$PWD
scratch=${1:?an empty folder outside the checkout}
dotnet pack -c Release --no-build -v quiet -o "$scratch/packages"
dotnet publish tools/spikenet -c Release --self-contained -v quiet -o "$scratch/self-contained"

# The shared cache could hold an earlier package of the same version.
export NUGET_PACKAGES=$scratch/cache
cd "$scratch"
for tool in spikenet wmat; do
  dotnet tool install "$tool" --source packages --tool-path tools
done

dotnet new console -o program --no-restore >/dev/null
cp "$checkout/examples/Coba/Program.cs" program
cat >program/Directory.Build.props <<XML
<Project>
  <PropertyGroup>
    <RestoreAdditionalProjectSources>$scratch/packages</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$NUGET_PACKAGES</RestorePackagesPath>
  </PropertyGroup>
</Project>
XML
version=$(sed -n 's|.*<Version>\(.*\)</Version>|\1|p' "$checkout/Directory.Build.props")
for package in Auryn.Net.Mpi Auryn.Net.Gpu Auryn.Net.ModelFiles; do
  dotnet add program package "$package" --version "$version" --no-restore >/dev/null
done
dotnet build program -v quiet -o program/out

# The command takes the output folder as its last argument.
same_spikes_alone_and_on_two_ranks() {
  local name=$1
  "${@:2}" "$name-1" >/dev/null
  mpiexec.mpich -n 2 "${@:2}" "$name-2" >/dev/null
  tools/spikenet spikes "$name"-1/e.0.* >"$name-1.ras"
  tools/spikenet spikes "$name"-2/e.[01].* >"$name-2.ras"
  cmp "$name-1.ras" "$name-2.ras"
  (($(wc -l <"$name-1.ras") > 10000))
  echo "ok    $name: $(wc -l <"$name-1.ras") spikes"
}

coba=(run "$checkout/benchmarks/networks/coba.toml" --duration 2 --quiet --out)
same_spikes_alone_and_on_two_ranks tool tools/spikenet "${coba[@]}"
same_spikes_alone_and_on_two_ranks self-contained env DOTNET_ROOT=/nonexistent self-contained/spikenet "${coba[@]}"
same_spikes_alone_and_on_two_ranks program program/out/program
