namespace Htm16xx.Sim.Cli.Platform;

/// <summary>
/// Every change to the terminal that would outlast the process, each with its undoing. A signal can end or suspend the process from
/// another thread, so whatever draws in such a mode does it through <see cref="Use"/>.
/// </summary>
internal sealed class TerminalModes
{
    private readonly Lock gate = new();
    private readonly List<Mode> active = [];
    private bool hasEnded;

    /// <summary>Sets a mode now, until the result is disposed or the process ends.</summary>
    public IDisposable Set(Action set, Action undo)
    {
        var mode = new Mode(this, set, undo);
        Use(() =>
        {
            active.Add(mode);
            set();
        });
        return mode;
    }

    /// <summary>Keeps how a Unix terminal treats keys, before .NET's console changes it to read them one by one.</summary>
    public IDisposable KeepKeyboard()
    {
        byte[] shells = Unix.KeyboardState();
        byte[] ours = shells;
        return Set(() => Unix.SetKeyboardState(ours), () =>
        {
            ours = Unix.KeyboardState();
            Unix.SetKeyboardState(shells);
        });
    }

    /// <summary>Runs while the modes are set, and not at all once they have been undone for good.</summary>
    public void Use(Action action)
    {
        lock (gate)
        {
            if (!hasEnded)
                action();
        }
    }

    /// <summary>Gives the terminal back for as long as the action takes.</summary>
    public void Without(Action action) => Use(() =>
    {
        UndoAll();
        action();
        foreach (Mode mode in active.ToArray())
            mode.Set();
    });

    public void End() => Use(() =>
    {
        hasEnded = true;
        UndoAll();
    });

    private void UndoAll()
    {
        foreach (Mode mode in Enumerable.Reverse(active.ToArray()))
            mode.Undo();
    }

    private sealed class Mode(TerminalModes owner, Action set, Action undo) : IDisposable
    {
        public void Set() => Try(set);

        public void Undo() => Try(undo);

        public void Dispose() => owner.Use(() =>
        {
            if (owner.active.Remove(this))
                Undo();
        });

        private static void Try(Action change)
        {
            try
            {
                change();
            }
            catch (IOException)
            {
                // The terminal has gone, as it has after a hang-up.
            }
        }
    }
}
