using CsCheck;
using Microsoft.Extensions.Logging.Abstractions;
using SpikeNet.Cli;

namespace SpikeNet.Tests.Experiments;

/// <summary>h5py, over the HDF Group's own library, is the judge of what is written and the source of what is read.</summary>
public sealed class SonataTests(SonataTests.FilesOfH5py files) : ExperimentTest, IClassFixture<SonataTests.FilesOfH5py>
{
    private const string Model = """
        simulation = { duration = 0.3 }
        group = [
            { name = "e", model = "Poisson", size = 100, params = { rate = 3000 } },
            { name = "é i", model = "Poisson", size = 3, params = { rate = 100 } },
            { name = "silent", model = "Poisson", size = 3, params = { rate = 0 } },
        ]
        monitor = [
            { type = "Spike", source = "e", file = "e.spk" },
            { type = "Spike", source = "é i", file = "i.ras" },
            { type = "Spike", source = "silent", file = "silent.spk" },
        ]
        """;

    [Fact]
    public void H5pyAndFileInputReadWhatWeExport()
    {
        Command
            .Tool("spikenet", "run", Folder.Write("m.toml", Model), "-o", Folder["out"], "--threads", "3")
            .Succeeded();
        ExportCommand.Export(Folder["out"], Folder["spikes.h5"], NullLogger.Instance);
        Python(
            Folder.Path,
            """
            with h5py.File("spikes.h5") as file:
                assert sorted(file["spikes"]) == ["e", "silent", "\u00e9 i"]
                for name, text in ("e", "e.txt"), ("\u00e9 i", "i.txt"), ("silent", "silent.txt"):
                    group = file["spikes"][name]
                    times, ids = group["timestamps"], group["node_ids"]
                    assert (times.dtype, ids.dtype, times.attrs["units"]) == ("float64", "uint64", b"ms")
                    # libsonata reads no other.
                    assert times.attrs.get_id("units").get_type().get_strpad() == h5py.h5t.STR_NULLTERM
                    assert group.attrs["sorting"] == h5py.check_enum_dtype(group.attrs.get_id("sorting").dtype)["by_time"]
                    assert (times[:] == np.round(times[:], 1)).all()
                    open(text, "w").writelines(f"{round(time * 10)} {id}\n" for time, id in zip(times[:], ids[:]))
            """
        );

        IEnumerable<string> Lines(string file) => Spikes(file).Select(spike => $"{spike.Step} {spike.Id}");
        Assert.True(Spikes("out/e.spk").Length > 1 << 16);
        Assert.Equal(Lines("out/e.spk"), File.ReadLines(Folder["e.txt"]));
        Assert.Equal(Lines("out/i.ras"), File.ReadLines(Folder["i.txt"]));
        Assert.Empty(File.ReadLines(Folder["silent.txt"]));

        const string Replay = """
            simulation = { duration = 0.3 }
            group = [{ name = "e", model = "FileInput", size = 100, params = { file = "spikes.h5" } }]
            monitor = [{ type = "Spike", source = "e", file = "e.spk" }]
            """;
        Run(Replay, "again", ranks: 2);
        Assert.Equal(Spikes("out/e.spk"), Spikes("again/e.spk"));
    }

    [Theory]
    [InlineData("chunked.h5", "v1", 300_000)]
    [InlineData("chunked.h5", "lgn", 1000)]
    [InlineData("latest.h5", null, 1000)]
    [InlineData("old.h5", null, 1000)]
    public void WeReadWhatH5pyWrote(string file, string? population, int count)
    {
        var options = new SpikeFileOptions { Population = population };
        Spike[] spikes = SpikeFile.ReadSorted(files.Folder[file], Dt, 100, NullLogger.Instance, new(options));
        Assert.Equal(Enumerable.Range(0, count).Select(at => new Spike(5 * at, at * 7 % 100)), spikes);
    }

    [Theory]
    [InlineData("chunked.h5", null, "holds 2 populations")]
    [InlineData("chunked.h5", "lgnn", "Did you mean 'lgn'?")]
    [InlineData("wrong.h5", "big-endian", "Byte order")]
    [InlineData("wrong.h5", "uneven", "3 timestamps, but 2 node ids")]
    [InlineData("wrong.h5", "negative", "the id -1")]
    [InlineData("wrong.h5", "nan", "the time NaN")]
    [InlineData("wrong.h5", "hours", "the unit of time 'h'")]
    [InlineData("other.h5", null, "no group /spikes")]
    public void AWrongFileIsRefused(string file, string? population, string cause)
    {
        var error = Assert.Throws<InputException>(() => ReadAll(files.Folder[file], population));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ACutFileIsRefused()
    {
        byte[] whole = File.ReadAllBytes(files.Folder["old.h5"]);
        Gen.Int[8, whole.Length - 1]
            .Sample(
                length =>
                {
                    File.WriteAllBytes(Folder["cut.h5"], whole[..length]);
                    Assert.Throws<InputException>(() => ReadAll(Folder["cut.h5"], null));
                },
                seed: "0000000000a1",
                iter: 60,
                threads: 1
            );
    }

    private static void ReadAll(string path, string? population) =>
        new SpikeReader(path, new() { Population = population }).Drain(_ => { });

    private static void Python(string folder, string script) =>
        new Command("/usr/bin/python3", "-c", $"import h5py, numpy as np\n{script}") { Folder = folder }
            .Run()
            .Succeeded();

    public sealed class FilesOfH5py : IDisposable
    {
        public FilesOfH5py() =>
            Python(
                Folder.Path,
                """
                def add(group, count, times="f8", ids="u8", units="ms", name="node_ids", **layout):
                    at = np.arange(count)
                    group.create_dataset("timestamps", data=at / (2000 if units == "s" else 2), dtype=times, **layout)
                    group.create_dataset(name, data=at * 7 % 100, dtype=ids, **layout)
                    if units:
                        group["timestamps"].attrs["units"] = units
                with h5py.File("chunked.h5", "w") as file:
                    add(file.create_group("spikes/v1"), 300_000, chunks=(10_000,), compression="gzip", shuffle=True)
                    add(file.create_group("spikes/lgn"), 1000, "f4", "i4", np.bytes_("ms"), maxshape=(None,), fletcher32=True)
                with h5py.File("latest.h5", "w", libver="latest") as file:
                    add(file.create_group("spikes/a"), 1000, "f8", "u2", "s", chunks=(64,), maxshape=(None,), compression="gzip")
                with h5py.File("old.h5", "w") as file:
                    add(file.create_group("spikes"), 1000, units=None, name="gids")
                with h5py.File("wrong.h5", "w") as file:
                    add(file.create_group("spikes/hours"), 3, units="h")
                    add(file.create_group("spikes/big-endian"), 3, ">f8")
                    for name, times, ids in ("uneven", [1, 2, 3], [1, 2]), ("negative", [1], [-1]), ("nan", [np.nan], [1]):
                        file[f"spikes/{name}/timestamps"], file[f"spikes/{name}/node_ids"] = times, ids
                with h5py.File("other.h5", "w") as file:
                    file["nodes"] = [1]
                """
            );

        internal TempFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
