namespace Auryn.Net.Gpu;

/// <summary>
/// Mesa's llvmpipe lets a thread take 65,535 turns of all its loops together, and from then on silently ends each loop
/// after one. A kernel ends with a loop of its own that shows whether this has happened.
/// </summary>
internal static class LoopGuard
{
    public static void Check(ref Window window)
    {
        int turns = 0;
        while (turns <= window.Steps + 1)
        {
            turns++;
        }

        if (turns != window.Steps + 2)
        {
            window.Results[ResultWords.CutShort] = 1;
        }
    }
}
