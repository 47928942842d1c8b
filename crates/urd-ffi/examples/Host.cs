// Host WORLD.urd.json SEED: plays the options whose IDs it reads, one a line. "reload" saves and loads.

using System;
using System.Globalization;
using System.IO;
using Urd;

internal static class Host
{
    private static void Main(string[] args)
    {
        using (var world = World.Load(File.ReadAllBytes(args[0])))
        {
            var game = world.Start(ulong.Parse(args[1], CultureInfo.InvariantCulture));
            ShowTurn(game);
            for (var id = Console.ReadLine(); id != null; id = Console.ReadLine())
            {
                if (id == "reload")
                {
                    var save = game.Save();
                    game.Dispose();
                    game = world.LoadGame(save);
                    continue;
                }
                try
                {
                    game.Pick(id);
                    ShowTurn(game);
                }
                catch (UrdException error)
                {
                    Console.WriteLine($"! {error.Message}");
                }
            }
            game.Dispose();
        }
    }

    private static void ShowTurn(Game game)
    {
        while (ShowEvents(game))
        {
            // A real game would play the bout here.
            game.SetProperty("bout", "won", true);
        }
        foreach (var option in game.Options())
        {
            Console.WriteLine($"  {(option.IsBlocked ? "x" : "-")} {option.Id}: {option.Label} [{option.Line}]");
        }
    }

    // Returns whether the story asks for the minigame.
    private static bool ShowEvents(Game game)
    {
        var hasBout = false;
        foreach (var told in game.Events())
        {
            if (told.Kind == EventKind.Cue && told.Subject == "sound")
            {
                Console.WriteLine($"* {told.Values["name"].AsText()} at {told.Values["volume"]}");
            }
            else if (told.Kind == EventKind.Cue && told.Subject == "arm_wrestle")
            {
                Console.WriteLine($"* a bout against {told.Values["strength"].AsInteger()}");
                hasBout = true;
            }
            else if (told.Kind == EventKind.Set)
            {
                Console.WriteLine($"* {told.Subject} changes");
            }
            else if (told.Text.Length > 0)
            {
                var speaker = told.Kind == EventKind.Speech ? $"{told.Name}: " : "";
                var manner = told.Manner == null ? "" : $"({told.Manner}) ";
                Console.WriteLine($"{speaker}{manner}{told.Text} [{told.Line}]");
            }
        }
        return hasBout;
    }
}
