using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Auryn.Net.Gpu.Interpreter;

/// <summary>
/// Interprets a kernel's PTX with groups as large as on hardware. Each thread runs alone from one barrier to the
/// next, so a missing barrier changes the result. It fails on what a GPU would not forgive: threads that wait at
/// different barriers, and accesses that are misaligned or outside all buffers. Shared memory starts as rubbish.
/// </summary>
internal sealed unsafe class PtxKernel
{
    private const int Ended = -1;
    private readonly Dictionary<string, int> slots = [],
        labels = [];
    private readonly Dictionary<int, ulong> constants = [];
    private readonly Instruction[] code;
    private readonly ulong[][] threads;
    private readonly int[] turns;
    private readonly byte[] shared,
        parameters = new byte[256];
    private readonly PtxCounts counts;
    private WindowArgument window;

    public PtxKernel(string ptx, bool backwards, PtxCounts counts)
    {
        this.counts = counts;
        int sharedBytes = 0;
        foreach (Match array in Regex.Matches(ptx, @"\.shared .*\.b8 (\w+)\[(\d+)\]"))
        {
            constants[Slot(array.Groups[1].Value)] = (ulong)sharedBytes;
            sharedBytes += int.Parse(array.Groups[2].Value, CultureInfo.InvariantCulture);
        }

        foreach ((int index, Match parameter) in Regex.Matches(ptx, @"\.param .*\.b\d+ (\w+)").Index())
        {
            constants[Slot(parameter.Groups[1].Value)] = (ulong)(index * sizeof(WindowArgument));
        }

        List<string[]> lines = [];
        foreach (
            string line in ptx[(ptx.IndexOf('{', StringComparison.Ordinal) + 1)..]
                .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        )
        {
            if (line.EndsWith(':'))
            {
                labels[line[..^1]] = lines.Count;
            }
            else if (line.StartsWith(".branchtargets", StringComparison.Ordinal) || line[0] is not ('.' or '}'))
            {
                lines.Add(line.Split(" \t,;{}".ToCharArray(), StringSplitOptions.RemoveEmptyEntries));
            }
        }

        code = [.. lines.Select(words => Decode(words, lines))];
        Array.ForEach(["%tid.x", "%ntid.x", "%ctaid.x", "%nctaid.x"], name => Slot(name));
        shared = new byte[sharedBytes];
        turns = [.. backwards ? Enumerable.Range(0, Tile.Size).Reverse() : Enumerable.Range(0, Tile.Size)];
        threads =
        [
            .. Enumerable
                .Range(0, Tile.Size)
                .Select(thread =>
                {
                    ulong[] registers =
                    [
                        .. Enumerable.Range(0, slots.Count).Select(slot => constants.GetValueOrDefault(slot)),
                    ];
                    (registers[Slot("%tid.x")], registers[Slot("%ntid.x")]) = ((ulong)thread, Tile.Size);
                    return registers;
                }),
        ];
    }

    public void Run(int groups, WindowArgument window, byte[] argument)
    {
        this.window = window;
        MemoryMarshal.Write(parameters, window);
        argument.CopyTo(parameters, sizeof(WindowArgument));
        for (int turn = 0; turn < groups; turn++)
        {
            shared.AsSpan().Fill(0xA5);
            foreach (ulong[] registers in threads)
            {
                (registers[Slot("%ctaid.x")], registers[Slot("%nctaid.x")]) = (
                    (ulong)(turns[0] == 0 ? turn : groups - 1 - turn),
                    (ulong)groups
                );
            }

            for (int start = 0; start != Ended; )
            {
                int stop = RunToBarrier(threads[turns[0]], start);
                foreach (int thread in turns.AsSpan(1))
                {
                    if (RunToBarrier(threads[thread], start) != stop)
                    {
                        throw new InvalidOperationException("The threads of a group wait at different barriers.");
                    }
                }

                start = stop;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RunToBarrier(ulong[] registers, int next)
    {
        while (true)
        {
            ref Instruction instruction = ref code[next++];
            if (instruction.Guard >= 0 && (registers[instruction.Guard] != 0) == instruction.IsNegated)
            {
                continue;
            }

            if (instruction.Effect is { } effect)
            {
                effect(registers);
            }
            else if (instruction.Targets is { } targets)
            {
                next = targets[instruction.Choice < 0 ? 0 : registers[instruction.Choice]];
            }
            else
            {
                return instruction.Ends ? Ended : next;
            }
        }
    }

    private Instruction Decode(string[] words, List<string[]> lines)
    {
        var plain = new Instruction(Guard: -1, Choice: -1);
        return words[0] switch
        {
            ['@', .. string guard] => Decode(words[1..], lines) with
            {
                Guard = Slot(guard.TrimStart('!')),
                IsNegated = guard[0] == '!',
            },
            "bra" or "bra.uni" => plain with { Targets = [labels[words[1]]] },
            "brx.idx" => plain with
            {
                Choice = Slot(words[1]),
                Targets = [.. lines[labels[words[2]]].Skip(1).Select(label => labels[label])],
            },
            ".branchtargets" => plain with { Effect = _ => { } },
            "bar.sync" => plain,
            "ret" => plain with { Ends = true },
            _ when words.Any(word => word[0] == '[') => plain with { Effect = Access(words) },
            _ => plain with { Effect = PtxArithmetic.Decode(words[0], [.. words.Skip(1).Select(Slot)]) },
        };
    }

    private Action<ulong[]> Access(string[] words)
    {
        string[] name = words[0].Split('.'),
            place = words.Single(word => word[0] == '[').Trim('[', ']').Split('+');
        int[] values = [.. words.Skip(1).Where(word => word[0] != '[').Select(Slot)];
        (int pointer, ulong offset) = (
            Slot(place[0]),
            place.Length > 1 ? ulong.Parse(place[1], CultureInfo.InvariantCulture) : 0
        );
        int size = int.Parse(name[^1][1..], CultureInfo.InvariantCulture) / 8;
        int total = name[0] == "atom" ? size : size * values.Length;
        bool isShared = name.Contains("shared");
        bool isParameter = name.Contains("param");
        bool loads = name[0] == "ld";
        Func<int, int, int>? combine = name[0] is "atom" or "red" ? PtxArithmetic.Atomic(words[0]) : null;
        if (!loads && combine is null && name[0] != "st")
        {
            throw new NotSupportedException($"{words[0]} is not interpreted.");
        }

        return [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        (registers) =>
        {
            ulong address = registers[pointer] + offset;
            if ((address & (ulong)(total - 1)) != 0 || !(isShared || isParameter || window.Holds(address, total)))
            {
                throw new InvalidOperationException(
                    $"'{string.Join(' ', words)}' is misaligned or out of bounds at {address:x}."
                );
            }

            if (!isShared && !isParameter)
            {
                counts.Loads += loads ? 1 : 0;
                counts.TableLoads += loads && window.IsInTables(address) ? 1 : 0;
                counts.Atomics += combine is null ? 0 : 1;
            }

            Span<byte> memory =
                isShared || isParameter
                    ? (isShared ? shared : parameters).AsSpan(checked((int)address), total)
                    : new((void*)address, total);
            if (combine is not null)
            {
                int before = MemoryMarshal.Read<int>(memory);
                MemoryMarshal.Write(memory, combine(before, (int)registers[values[^1]]));
                if (values.Length > 1)
                {
                    registers[values[0]] = (uint)before;
                }

                return;
            }

            foreach (int value in values)
            {
                ref byte cell = ref memory[0];
                if (loads)
                {
                    registers[value] = size switch
                    {
                        8 => Unsafe.As<byte, ulong>(ref cell),
                        4 => Unsafe.As<byte, uint>(ref cell),
                        2 => Unsafe.As<byte, ushort>(ref cell),
                        _ => cell,
                    };
                }
                else
                {
                    ulong stored = registers[value];
                    new Span<byte>(&stored, size).CopyTo(memory);
                }

                memory = memory[size..];
            }
        };
    }

    /// <summary>A literal gets a register too, which holds it from the start.</summary>
    private int Slot(string operand)
    {
        if (slots.TryAdd(operand, slots.Count) && (char.IsAsciiDigit(operand[0]) || operand[0] == '-'))
        {
            constants[slots[operand]] = operand is ['0', 'f' or 'd', .. string bits]
                ? Convert.ToUInt64(bits, 16)
                : (ulong)Int128.Parse(operand, CultureInfo.InvariantCulture);
        }

        return slots[operand];
    }

    /// <summary>One with neither an effect nor targets is a barrier, or the end.</summary>
    private readonly record struct Instruction(
        int Guard,
        int Choice,
        bool IsNegated = false,
        Action<ulong[]>? Effect = null,
        int[]? Targets = null,
        bool Ends = false
    );
}
