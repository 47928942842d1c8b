// Use story.json: plays the story through its bindings, and throws if anything comes out wrong.

using System;
using System.IO;
using AwkwardStory;
using Urd;

internal static class Use
{
    private static void Main(string[] args)
    {
        using (var world = World.Load(File.ReadAllBytes(args[0])))
        using (var game = world.StartStepping(0))
        {
            Hosted.SelfOmens.Set(game, new[] { Enums.Omens.Comet });
            Hosted.SelfWatcher.Set(game, Entities.Звёзды);
            Hosted.ЗвёздыWeather.Set(game, Enums.Weather.Rain);
            Hosted.Type.Set(game, 4);
            Check(Hosted.SelfOmens.Get(game)[0] == Enums.Omens.Comet && Hosted.SelfWatcher.Get(game) == "звёзды");
            Check(Hosted.ЗвёздыWatcher.Get(game) == null && Hosted.ToString_.Get(game) > 0.4);

            game.OpenSection(Sections.Main_始め);
            Check(CueOf(game) is Cues.String tea && tea.String_ == "tea" && tea.Match == Enums.StringMatch.赤);
            game.Advance();
            Check(CueOf(game) is Cues.नमस्ते);
            game.Advance();

            for (var step = game.Step(); step.Kind == StepKind.Question; step = game.Step())
            {
                var question = Question.Read(step.Event.Subject, step.Event.Values);
                if (question is Questions.Duel duel) duel.Answer(game, duel.Strength == 4);
                else ((Questions.Class)question).Answer(game, Enums.ClassAnswer.Namespace);
            }
            Check(game.Step().Event.Text == "Won, under a sky that is rain.");
        }
    }

    private static Cue CueOf(Game game) => Cue.Read(game.Step().Event.Subject, game.Step().Event.Values);

    private static void Check(bool holds)
    {
        if (!holds) throw new InvalidOperationException("The bindings gave another value.");
    }
}
