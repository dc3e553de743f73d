namespace Auryn.Net;

/// <summary>When the results of a program are needed, in turns of the order in which they are computed.</summary>
internal sealed class LaneUses
{
    private readonly int reach;
    private readonly int[] turnOf;
    private readonly int[] lastInReach;
    private readonly bool[] isUsedOutOfReach;

    /// <param name="program">The program.</param>
    /// <param name="order">The places of the instructions that are computed.</param>
    /// <param name="reach">The most turns from an instruction to a use that counts as near.</param>
    public LaneUses(LaneProgram program, int[] order, int reach)
    {
        this.reach = reach;
        turnOf = new int[program.Instructions.Count];
        lastInReach = new int[turnOf.Length];
        isUsedOutOfReach = new bool[turnOf.Length];
        foreach ((int turn, int place) in order.Index())
        {
            turnOf[place] = turn;
            lastInReach[place] = turn;
            foreach (int operand in program.Instructions[place].Operands)
            {
                NoteUse(operand, turn);
            }
        }

        foreach (LaneWrite write in program.Writes)
        {
            NoteUse(write.Value, order.Length);
        }

        if (program.Result is int result)
        {
            NoteUse(result, order.Length);
        }
    }

    public int LastTurnInReach(int place) => lastInReach[place];

    public bool IsUsedOutOfReach(int place) => isUsedOutOfReach[place];

    private void NoteUse(int place, int turn)
    {
        if (turn - turnOf[place] <= reach)
        {
            lastInReach[place] = turn;
        }
        else
        {
            isUsedOutOfReach[place] = true;
        }
    }
}
