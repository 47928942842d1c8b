using System;
using System.Collections.Generic;

namespace Urd
{
    /// <summary>A compiled world. It never changes, and its games go on after it is disposed.</summary>
    public sealed class World : IDisposable
    {
        private readonly WorldHandle handle;

        private World(PinnedText json)
        {
            using (json)
            {
                handle = new WorldHandle(NativeMethods.UrdWorld_load(json.View).Unwrap());
            }
            Name = NativeMethods.UrdWorld_name(handle.Pointer).Read();
            var seed = NativeMethods.UrdWorld_seed(handle.Pointer);
            Seed = seed.IsThere != 0 ? seed.Seed : (ulong?)null;
        }

        /// <summary>The world's name.</summary>
        public string Name { get; }

        /// <summary>The seed that the writer has given the world, if any.</summary>
        public ulong? Seed { get; }

        /// <summary>Reads what <c>urd build --schema full</c> writes.</summary>
        public static World Load(string json) => new World(PinnedText.Of(json, nameof(json)));

        /// <summary>Reads a world from the bytes of its file, which saves converting them to a string.</summary>
        public static World Load(byte[] json) =>
            new World(new PinnedText(json ?? throw new ArgumentNullException(nameof(json))));

        /// <summary>Starts a game that plays a whole turn at a time. The same world, seed and picks always give the same game.</summary>
        public Game Start(ulong seed)
        {
            lock (handle)
            {
                return new Game(NativeMethods.UrdGame_start(handle.Pointer, seed).Unwrap());
            }
        }

        /// <summary>Starts a game that stops after each text and each cue.</summary>
        public Game StartStepping(ulong seed)
        {
            lock (handle)
            {
                return new Game(NativeMethods.UrdGame_start_stepping(handle.Pointer, seed).Unwrap());
            }
        }

        /// <summary>Goes on from a save, a whole turn at a time, also if the world has been edited or translated since.</summary>
        public Game LoadGame(string save)
        {
            using (var text = PinnedText.Of(save, nameof(save)))
            lock (handle)
            {
                return new Game(NativeMethods.UrdGame_load(handle.Pointer, text.View).Unwrap());
            }
        }

        /// <summary>Does what <see cref="LoadGame"/> does, for a game that stops after each text and each cue. It stands where it was saved.</summary>
        public Game LoadStepping(string save)
        {
            using (var text = PinnedText.Of(save, nameof(save)))
            lock (handle)
            {
                return new Game(NativeMethods.UrdGame_load_stepping(handle.Pointer, text.View).Unwrap());
            }
        }

        /// <summary>Its opening sections, cues, questions, hosted values and entities, in that order.</summary>
        public IReadOnlyList<Declaration> Declarations()
        {
            lock (handle)
            {
                return Declaration.TakeAll(NativeMethods.UrdWorld_declarations(handle.Pointer));
            }
        }

        /// <summary>Frees it now, and not when it is collected.</summary>
        public void Dispose()
        {
            lock (handle)
            {
                handle.Dispose();
            }
        }
    }
}
