namespace Htm16xx.Sim.Firmware;

/// <summary>
/// Finds the callers of an instruction in the top of its stack. Bytes there count as a return address only if they follow a call of the
/// very function that is being left, so the chain ends at an interrupt or a call through a pointer rather than guess.
/// </summary>
internal static class CallStack
{
    // Past this much flash, a return address has three bytes.
    private const int TwoByteReach = 128 << 10;

    /// <summary>The instruction's own address, then an address in each call that led to it.</summary>
    public static List<long> Of(Target target, Origin origin)
    {
        FirmwareImage image = target.Image;
        int width = target.Mcu.FlashBytes > TwoByteReach ? 3 : 2;
        List<long> chain = [origin.Address];
        ReadOnlySpan<byte> stack = origin.Stack;
        while (stack.Length >= width && image.FunctionAt(chain[^1]) is FunctionSymbol function)
        {
            long words = 0;
            foreach (byte value in stack[..width])
                words = words << 8 | value;
            bool isReturn = image.CallBefore(2 * words) is long called && LeadsTo(image, called, function);
            if (isReturn)
                chain.Add((2 * words) - 2);
            stack = stack[(isReturn ? width : 1)..];
        }

        return chain;
    }

    public static FunctionSymbol? FunctionAt(this FirmwareImage image, long address) =>
        image.Functions.Find(function => address >= function.Start && address < function.End);

    // A function that ends by calling another jumps to it, and leaves nothing on the stack.
    private static bool LeadsTo(FirmwareImage image, long called, FunctionSymbol function)
    {
        if (called == function.Start)
            return true;
        if (image.FunctionAt(called) is not FunctionSymbol between || between.Start != called)
            return false;
        for (long at = between.Start; at < Math.Min(between.End, image.Flash.Length); at += 2)
        {
            if (image.JumpAt(at) == function.Start)
                return true;
        }

        return false;
    }
}
