using System.Runtime.CompilerServices;

// The journal stores the learnt moves and judges field by field, but they are no promise to users of the library.
[assembly: InternalsVisibleTo("Plateau.Messages")]
