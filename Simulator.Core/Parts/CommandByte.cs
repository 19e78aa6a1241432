namespace Htm16xx.Sim.Parts;

/// <summary>Tells the kinds of command apart as every part does, whatever the other bits hold.</summary>
internal static class CommandByte
{
    public const byte ReadKeys = 0x42;

    public static bool IsKeyRead(int command) => (command & 0xC3) == ReadKeys;

    public static bool IsDisplayControl(int command) => (command & 0xC0) == 0x80;
}
