namespace Auryn.Net;

/// <summary>
/// Orders a program so that its independent chains take turns. A processor looks only so far ahead, and would
/// otherwise wait on each operation of one exponential before it sees the next.
/// </summary>
internal static class LaneSchedule
{
    /// <summary>The places of all instructions, each as late as the longest chain after it allows.</summary>
    public static IEnumerable<int> Interleave(LaneProgram program)
    {
        int[] heights = HeightsOf(program);
        return Enumerable.Range(0, heights.Length).OrderByDescending(at => heights[at]);
    }

    private static int[] HeightsOf(LaneProgram program)
    {
        int[] heights = new int[program.Instructions.Count];
        for (int at = heights.Length - 1; at >= 0; at--)
        {
            foreach (int operand in program.Instructions[at].Operands)
            {
                heights[operand] = Math.Max(heights[operand], heights[at] + 1);
            }
        }

        return heights;
    }
}
