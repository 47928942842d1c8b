// Api WORLD.urd.json: what the example leaves out, on every.urd.md.

using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Threading;
using Urd;

internal static class Api
{
    private static void Main(string[] args)
    {
        var json = File.ReadAllText(args[0]);
        Everything(json);
        Threads(json);
        NothingLeaks(json);
    }

    // It leaves most games to the garbage collector.
    private static void Everything(string json)
    {
        var world = World.Load(json);
        Check(world.Name == "every" && world.Seed == 7);
        BadInput(world);
        Properties(world.Start(1));
        Containers(world.Start(1));
        EachKindOfEvent(world.Start(1));
        VariablesAndCues(world.Start(1));
        Saves(world);
        Disposed(world);
    }

    private static void BadInput(World world)
    {
        var game = world.Start(1);
        Refused(() => World.Load("{"), ErrorKind.BadWorld, "no compiled world");
        Refused(() => World.Load(new byte[0]), ErrorKind.BadWorld, "no compiled world");
        Refused(() => World.Load(new byte[] { 0xff }), ErrorKind.BadText, "not UTF-8");
        Refused(() => world.LoadGame("{}"), ErrorKind.BadSave, "no save");
        Refused(() => game.Pick("fl\0y"), ErrorKind.NotOffered, "'fl\0y' is not offered");
        Refused(() => game.Pick("\ud800"), ErrorKind.BadText, "the id");
        Refused(() => game.Pick("yard/spin"), ErrorKind.Endless, "every/spin");
        Refused(() => game.OpenSection("none"), ErrorKind.Invalid, "no section");
        Refused(() => game.GetContainer("ghost"), ErrorKind.Invalid, "'ghost'");
        Refused(() => game.IsHidden("tin", "colour"), ErrorKind.Invalid, "'colour'");
        Refused(() => game.SetProperty("tin", "weight", double.NaN), ErrorKind.Invalid, "takes a number");
        Refused(() => game.SetProperty("tin", "marks", Value.List("a", "\ud800")), ErrorKind.BadText, "the value");
        Check(Thrown(() => game.Pick(null)) is ArgumentNullException);
        Check(Thrown(() => game.GetProperty("tin", "count").AsText()) is InvalidOperationException);
    }

    private static void Properties(Game game)
    {
        game.SetProperty("tin", "count", 99);
        game.SetProperty("tin", "weight", 2.25);
        game.SetProperty("tin", "name", "Boîte 🥫");
        game.SetProperty("tin", "marks", Value.List("x", "y"));
        game.SetProperty("tin", "owner", "chest");
        Check(game.GetProperty("tin", "count").AsInteger() == 5 && game.GetProperty("tin", "weight").ToString() == "2.25");
        Check(game.DisplayName("tin") == "Boîte 🥫" && game.GetProperty("tin", "marks").AsList()[1].AsText() == "y");
        Check(game.GetProperty("tin", "owner").AsText() == "chest" && !game.GetProperty("tin", "open").AsBool());
        game.SetProperty("tin", "owner", Value.Unset);
        Check(game.GetProperty("tin", "owner").Kind == ValueKind.Unset);
        Check(game.IsHidden("tin", "open") && !game.IsHidden("tin", "count"));
    }

    private static void Containers(Game game)
    {
        var copy = game.Clone();
        copy.SetContainer("tin", Place.Entity("chest"));
        copy.SetContainer("chest", Place.Nowhere);
        copy.SetContainer("player", Place.Location("shed"));
        Check(copy.GetContainer("tin") == Place.Entity("chest") && copy.GetContainer("chest") == Place.Nowhere);
        Check(copy.Location() == "shed" && copy.HasEnded());
        Check(game.GetContainer("tin") == Place.Location("yard") && !game.HasEnded());
    }

    private static void EachKindOfEvent(Game game)
    {
        Check(Told(game.Events()) == "Entered yard Yard; Text Mud.");
        var option = game.Options()[1];
        Check(option.Label == "Smash (Tin)" && option.Target == "tin" && option.Line == null && !option.IsBlocked);
        game.Pick(option.Id);
        Check(Told(game.Events()) == "Cue label; Reveal tin.open; Move tin player; Destroy tin");
        Check(game.Events()[0].Values["marks"].ToString() == "a, b" && game.IsDestroyed("tin") && !game.IsDestroyed("chest"));
        game.RaiseAction("kick");
        Check(Told(game.Events()) == "Rule kick; Set chest.count 2");
        game.StartSequence("day");
        Check(Told(game.Events()) == "Phase day/dawn Dawn");
    }

    private static void VariablesAndCues(Game game)
    {
        game.SetValue("share", 4);
        game.OpenSection("every/wait");
        var line = game.Events()[0];
        var cue = line.Cues[0];
        Check(cue.Name == "pause" && cue.Line == null && cue.Values["seconds"].ToString() == "0.25");
        Check(line.Text.Substring(0, cue.At) == "Café Chest creaks 🥫" && game.Options()[0].Cues[0].At == 3);
        Check(game.GetValue("share").AsInteger() == 4);
        Refused(() => game.GetValue("gold"), ErrorKind.UnknownName, "no variable 'gold'");
    }

    private static void Saves(World world)
    {
        var game = world.Start(1);
        game.SetProperty("tin", "count", 3);
        Check(world.LoadGame(game.Save()).Misfits().Count == 0);
        var loaded = world.LoadGame(game.Save().Replace("tin.count", "tin.gone"));
        var misfit = loaded.Misfits()[0];
        Check(misfit.Kind == MisfitKind.Property && misfit.Name == "tin.gone" && misfit.Message.Contains("is gone"));
        Check(Told(loaded.Scene()) == "Entered yard Yard; Text Mud.");
    }

    private static void Disposed(World world)
    {
        var game = world.Start(1);
        world.Dispose();
        Check(Thrown(() => world.Start(1)).Message.Contains("Urd.World") && game.Options().Count == 4);
        game.Dispose();
        game.Dispose();
        Check(Thrown(() => game.Pick("yard/spin")) is ObjectDisposedException);
        Check(Thrown(() => game.Events()).Message.Contains("Urd.Game"));
    }

    private static void Threads(string json)
    {
        var game = World.Load(json).Start(1);
        ThreadStart work = () =>
        {
            for (var round = 0; round < 5000; round++)
            {
                game.SetProperty("tin", "name", "name " + round);
                Check(game.DisplayName("tin").StartsWith("name ", StringComparison.Ordinal) && game.Events().Count <= 1);
            }
        };
        var other = new Thread(work);
        other.Start();
        work();
        other.Join();
    }

    // The least that one round could leak is 32 bytes.
    private static void NothingLeaks(string json)
    {
        const int Rounds = 2000;
        var least = long.MaxValue;
        for (var attempt = 0; attempt < 3; attempt++)
        {
            var before = NativeBytesInUse();
            for (var round = 0; round < Rounds; round++)
            {
                Everything(json);
            }
            least = Math.Min(least, NativeBytesInUse() - before);
        }
        Check(least < 16 * Rounds);
    }

    private static long NativeBytesInUse()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return NativeMethods.mallinfo2().InUse;
    }

    private static string Told(IReadOnlyList<StoryEvent> events)
    {
        var all = new List<string>();
        foreach (var told in events)
        {
            var words = $"{told.Kind} {told.Subject} {told.Text} {told.To}";
            all.Add(string.Join(" ", words.Split(new[] { ' ' }, StringSplitOptions.RemoveEmptyEntries)));
        }
        return string.Join("; ", all);
    }

    private static void Check(bool holds, [CallerLineNumber] int line = 0)
    {
        if (!holds)
        {
            Console.Error.WriteLine($"Api.cs:{line} does not hold");
            Environment.Exit(1);
        }
    }

    private static void Refused(Action call, ErrorKind kind, string words, [CallerLineNumber] int line = 0) =>
        Check(Thrown(call) is UrdException error && error.Kind == kind && error.Message.Contains(words), line);

    private static Exception Thrown(Action call)
    {
        try
        {
            call();
            return null;
        }
        catch (Exception error) when (error is UrdException || error is ArgumentException || error is InvalidOperationException)
        {
            return error;
        }
    }

    private static class NativeMethods
    {
        [DllImport("libc.so.6")]
        internal static extern HeapInfo mallinfo2();
    }

    [StructLayout(LayoutKind.Explicit, Size = 80)]
    private struct HeapInfo
    {
        [FieldOffset(56)]
        internal long InUse;
    }
}
