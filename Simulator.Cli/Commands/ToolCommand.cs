using System.CommandLine;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>A command with its examples and its terminal.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(Terminal terminal, string name, string description, params string[] examples)
        : base(name, description)
    {
        (Terminal, Examples) = (terminal, examples);
        SetAction(Run);
    }

    public IReadOnlyList<string> Examples { get; }

    protected Terminal Terminal { get; }

    protected TextWriter Out => Terminal.Out;

    /// <summary>Adds an option and returns it, to be kept in a field.</summary>
    public Option<T> Declare<T>(string name, string description, string? valueName = null)
    {
        var option = new Option<T>(name) { Description = description, HelpName = valueName };
        Options.Add(option);
        return option;
    }

    public Argument<T> DeclareArgument<T>(string name, string description, bool isOptional = false)
    {
        var argument = new Argument<T>(name) { Description = description };
        if (isOptional)
            argument.Arity = ArgumentArity.ZeroOrOne;
        Arguments.Add(argument);
        return argument;
    }

    /// <summary>Told that the command line is wrong or the command could not run, before the user is.</summary>
    public virtual void OnCouldNotRun(ParseResult args, string cause)
    {
    }

    protected Option<bool> DeclareJson() => Declare<bool>("--json", "Print JSON.");

    /// <summary>Returns the exit code.</summary>
    protected abstract int Execute(ParseResult args);

    private int Run(ParseResult args)
    {
        try
        {
            return Execute(args);
        }
        catch (InputException e)
        {
            OnCouldNotRun(args, e.Message);
            throw;
        }
    }
}
