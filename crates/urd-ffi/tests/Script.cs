// Script WORLD.urd.json: plays the script on its input. `test_data/harbour/README.md` describes that.

using System;
using System.IO;
using System.Text;
using Urd;

internal static class Script
{
    private static readonly string[] DeclarationKinds = { "section", "cue", "question", "hosted", "entity" };

    private static void Main(string[] args)
    {
        using (var world = World.Load(File.ReadAllBytes(args[0])))
        {
            var game = world.StartStepping(1);
            for (var line = Console.ReadLine(); line != null; line = Console.ReadLine())
            {
                if (line[0] == ' ') continue;
                Console.WriteLine(line);
                try
                {
                    Run(world, ref game, line.Split(' '));
                }
                catch (UrdException error)
                {
                    Console.WriteLine($"  refused: {Spell(error.Kind)}");
                }
            }
            game.Dispose();
        }
    }

    private static void Run(World world, ref Game game, string[] words)
    {
        switch (words[0])
        {
            case "list": List(world); return;
            case "get": Console.WriteLine($"  {Spell(game.GetValue(words[1]))}"); return;
            case "set": game.SetValue(words[1], Read(words[2])); break;
            case "open": game.OpenSection(words[1]); break;
            case "aside": game.Aside(words[1]); break;
            case "pick": game.Pick(words[1]); break;
            case "answer": game.Answer(Read(words[1])); break;
            case "next": game.Advance(); break;
            default:
                var save = game.Save();
                game.Dispose();
                game = world.LoadStepping(save);
                break;
        }
        Console.WriteLine($"  {(game.IsInAside() ? "aside " : "")}{SpellStep(game)}");
    }

    private static Value Read(string word)
    {
        if (long.TryParse(word, out var number)) return number;
        if (bool.TryParse(word, out var truth)) return truth;
        return word;
    }

    private static string Spell(Value value)
    {
        if (value.Kind == ValueKind.Bool) return value.AsBool() ? "true" : "false";
        return value.Kind == ValueKind.Text ? value.AsText() : value.ToString();
    }

    private static string Spell(ErrorKind kind)
    {
        switch (kind)
        {
            case ErrorKind.UnknownName: return "unknown name";
            case ErrorKind.WrongValue: return "wrong value";
            case ErrorKind.WrongStep: return "wrong step";
            case ErrorKind.NotOffered: return "not offered";
            default: return "another error";
        }
    }

    private static string SpellStep(Game game)
    {
        var step = game.Step();
        var told = step.Event;
        var line = new StringBuilder();
        if (step.Kind == StepKind.Over)
        {
            line.Append("over");
        }
        else if (step.Kind == StepKind.Menu)
        {
            line.Append("menu");
            foreach (var option in game.Options()) line.Append($" {option.Id}");
        }
        else if (told.Kind == EventKind.Cue || told.Kind == EventKind.Question)
        {
            line.Append($"{(told.Kind == EventKind.Cue ? "cue" : "question")} {told.Subject}");
            foreach (var pair in told.Values) line.Append($", {pair.Key}: {Spell(pair.Value)}");
        }
        else
        {
            line.Append($"line {(told.Kind == EventKind.Speech ? $"{told.Name}: " : "")}{told.Text}");
            foreach (var cue in told.Cues) line.Append($" +{cue.Name}");
        }
        return line.ToString();
    }

    private static void List(World world)
    {
        foreach (var declared in world.Declarations())
        {
            Console.Write($"  {DeclarationKinds[(int)declared.Kind]} {Spell(declared)}");
            foreach (var parameter in declared.Parameters) Console.Write($", {Spell(parameter)}");
            Console.WriteLine();
        }
    }

    private static string Spell(Declaration declared) =>
        string.IsNullOrEmpty(declared.TypeName) ? declared.Name : $"{declared.Name}: {declared.TypeName}";
}
