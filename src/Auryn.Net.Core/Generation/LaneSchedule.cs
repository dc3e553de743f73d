namespace Auryn.Net;

/// <summary>
/// Orders a program so that a few independent chains take turns. A processor looks only so far ahead, and would
/// otherwise wait on each operation of one exponential before it sees the next.
/// </summary>
internal static class LaneSchedule
{
    /// <summary>How many places after its operands an instruction should come. More would run out of registers.</summary>
    private const int Distance = 4;

    /// <summary>The places of all instructions. Of those that need not wait, the first in the program goes next.</summary>
    public static List<int> Interleave(IReadOnlyList<LaneInstruction> instructions)
    {
        int[] missing = [.. instructions.Select(instruction => instruction.Operands.Count())];
        List<int>[] users = UsersOf(instructions);
        int[] due = new int[instructions.Count];
        SortedSet<int> ready = [.. Enumerable.Range(0, instructions.Count).Where(at => missing[at] == 0)];
        List<int> order = [];
        int clock = 0;
        while (ready.Count > 0)
        {
            int next = ready.FirstOrDefault(at => due[at] <= clock, ready.Min);
            ready.Remove(next);
            order.Add(next);
            bool isFree = !instructions[next].Operands.Any();
            clock += isFree ? 0 : 1;
            foreach (int user in users[next])
            {
                due[user] = Math.Max(due[user], isFree ? 0 : clock + Distance - 1);
                if (--missing[user] == 0)
                {
                    ready.Add(user);
                }
            }
        }

        return order;
    }

    private static List<int>[] UsersOf(IReadOnlyList<LaneInstruction> instructions)
    {
        List<int>[] users = [.. instructions.Select(_ => new List<int>())];
        for (int at = 0; at < users.Length; at++)
        {
            foreach (int operand in instructions[at].Operands)
            {
                users[operand].Add(at);
            }
        }

        return users;
    }
}
