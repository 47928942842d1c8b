namespace Urd
{
    /// <summary>What can hold an entity.</summary>
    public enum PlaceKind
    {
        /// <summary>The entity is in no container, or is destroyed.</summary>
        Nowhere,
        /// <summary>A location.</summary>
        Location,
        /// <summary>Another entity.</summary>
        Entity,
    }

    /// <summary>Where an entity is. The default is nowhere.</summary>
    public struct Place : System.IEquatable<Place>
    {
        internal Place(PlaceKind kind, string id)
        {
            Kind = kind;
            Id = id;
        }

        /// <summary>In no location and no entity.</summary>
        public static Place Nowhere => default(Place);

        /// <summary>What it is.</summary>
        public PlaceKind Kind { get; }

        /// <summary>A location's ID, an entity's name, or null.</summary>
        public string Id { get; }

        /// <summary>The location with this ID.</summary>
        public static Place Location(string id) => new Place(PlaceKind.Location, id);

        /// <summary>The entity with this name.</summary>
        public static Place Entity(string name) => new Place(PlaceKind.Entity, name);

        /// <summary>Whether they are the same place.</summary>
        public static bool operator ==(Place left, Place right) => left.Equals(right);

        /// <summary>Whether they are different places.</summary>
        public static bool operator !=(Place left, Place right) => !left.Equals(right);

        /// <inheritdoc/>
        public bool Equals(Place other) => Kind == other.Kind && Id == other.Id;

        /// <inheritdoc/>
        public override bool Equals(object obj) => obj is Place other && Equals(other);

        /// <inheritdoc/>
        public override int GetHashCode() => Id?.GetHashCode() ?? 0;
    }
}
