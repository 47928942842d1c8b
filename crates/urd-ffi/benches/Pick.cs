// Pick WORLD.urd.json: the time of a pick with its events read, on the benchmark's world of hubs.

using System;
using System.IO;
using Urd;

internal static class Pick
{
    private static void Main(string[] args)
    {
        using (var world = World.Load(File.ReadAllBytes(args[0])))
        {
            var ids = FindPicks(world);
            for (var run = 0; run < 6; run++)
            {
                Time(world, ids, run >= 3);
            }
        }
    }

    private static string[] FindPicks(World world)
    {
        var ids = new string[200000];
        var dice = new Random(1);
        using (var game = world.Start(1))
        {
            for (var index = 0; index < ids.Length; index++)
            {
                var options = game.Options();
                ids[index] = options[dice.Next(options.Count)].Id;
                game.Pick(ids[index]);
            }
        }
        return ids;
    }

    private static void Time(World world, string[] ids, bool listsOptions)
    {
        using (var game = world.Start(1))
        {
            long letters = 0;
            var start = DateTime.UtcNow;
            foreach (var id in ids)
            {
                game.Pick(id);
                foreach (var told in game.Events())
                {
                    letters += told.Text.Length;
                }
                foreach (var option in listsOptions ? game.Options() : Array.Empty<Option>())
                {
                    letters += option.Label.Length;
                }
            }
            var time = (DateTime.UtcNow - start).TotalMilliseconds * 1000 / ids.Length;
            Console.WriteLine($"C#, events{(listsOptions ? " and options" : "")}: {time:F2} µs ({letters / ids.Length} letters a pick)");
        }
    }
}
