using System.CommandLine;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>Each script asks the tool itself, through System.CommandLine's suggest directive, so none can fall out of date.</summary>
internal sealed class CompletionCommand : ToolCommand
{
    private const string Bash = """
        _htm16xx() {
            local line=${COMP_LINE:0:COMP_POINT} word=${COMP_WORDS[COMP_CWORD]} IFS=$'\n'
            line=${line#*"${COMP_WORDS[0]}" }
            local words=$("${COMP_WORDS[0]}" "[suggest:${#line}]" "$line" 2>/dev/null)
            [[ $word == -* ]] || words=$(grep -v '^[-/]' <<<"$words")
            COMPREPLY=($(compgen -W "$words" -- "$word"))
        }
        complete -o default -F _htm16xx htm16xx
        """;

    private const string Zsh = """
        _htm16xx() {
            local line="${words[2,CURRENT]}"
            local -a found=(${(f)"$(${words[1]} "[suggest:${#line}]" "$line" 2>/dev/null)"})
            [[ $PREFIX == -* ]] || found=(${found:#[-/]*})
            compadd -a found || _files
        }
        compdef _htm16xx htm16xx
        """;

    private const string Fish = """
        function __htm16xx_complete
            set -l line (string replace -r '^\s*\S+\s+' '' -- (commandline -cp))
            htm16xx "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -v -- '/*'
        end
        complete -c htm16xx -a '(__htm16xx_complete)'
        """;

    private readonly Argument<string> shell;

    public CompletionCommand(Terminal terminal)
        : base(terminal, "completion", "Print a shell's completion script.",
            "source <(htm16xx completion bash)",
            "htm16xx completion fish | source")
    {
        shell = DeclareArgument<string>("SHELL", "bash, zsh or fish.");
        shell.CompletionSources.Add("bash", "zsh", "fish");
    }

    protected override int Execute(ParseResult args)
    {
        Out.WriteLine(args.GetRequiredValue(shell).ToLowerInvariant() switch
        {
            "bash" => Bash,
            "zsh" => Zsh,
            "fish" => Fish,
            string other => throw new InputException($"no completion for '{other}'. Give bash, zsh or fish."),
        });
        return ExitCode.Fine;
    }
}
