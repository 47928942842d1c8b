using System;

namespace Urd
{
    /// <summary>What the story waits at.</summary>
    public enum StepKind
    {
        /// <summary>One text or one cue. Nothing after it has happened yet. Show it, and then call <see cref="Game.Advance"/>.</summary>
        Beat,
        /// <summary>The story asks the game something. Call <see cref="Game.Answer"/>, now or much later.</summary>
        Question,
        /// <summary>The player has options. Call <see cref="Game.Pick"/> with one of them.</summary>
        Menu,
        /// <summary>No conversation is open. A hosted world waits for the game to open one, and any other has ended.</summary>
        Over,
    }

    /// <summary>The step that a game stood at when it was asked.</summary>
    public sealed class Step
    {
        private Step(IntPtr native)
        {
            Kind = NativeMethods.UrdStep_kind(native);
            var told = NativeMethods.UrdStep_event(native);
            Event = told.IsThere != 0 ? new StoryEvent(told, NativeMethods.UrdStep_cues(native)) : null;
        }

        /// <summary>What kind of step it is.</summary>
        public StepKind Kind { get; }

        /// <summary>The beat or the question. For any other step, this is null.</summary>
        public StoryEvent Event { get; }

        /// <summary>Copies a native step, and frees that.</summary>
        internal static Step Take(IntPtr native)
        {
            try
            {
                return new Step(native);
            }
            finally
            {
                NativeMethods.UrdStep_destroy(native);
            }
        }
    }
}
