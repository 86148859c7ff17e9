//! Names from theories that other solvers have. To use one undeclared is unsupported, not wrong.

/// A theory, its names, and the prefixes of its families of names.
const THEORIES: [(&str, &str, &str); 6] = [
    (
        "further operators on bit-vectors",
        "int2bv nat2bv int_to_bv ubv_to_int sbv_to_int bv2nat bv2int bvite bvultbv bvsltbv",
        "bvred bvumul_ bvsmul_ ext_rotate_",
    ),
    ("strings", "String RegLan RegEx Unicode int.to.str", "str. re. char."),
    (
        "floating point",
        "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp RNE RNA RTP RTN RTZ",
        "fp. roundNearest roundToward",
    ),
    (
        "collections",
        "Seq Set Bag List Tuple Relation tuple nil insert eqrange",
        "seq. set. bag. rel. tuple.",
    ),
    ("further arithmetic", "^ ** rem exp sqrt sin cos tan pi real.pi int.pow2 div0 mod0 /0", ""),
    ("abstract values", "", "@"),
];

/// The theory that has `name`.
pub(super) fn theory_of(name: &str) -> Option<&'static str> {
    let has = |names: &str, prefixes: &str| {
        names.split_whitespace().any(|known| known == name)
            || prefixes.split_whitespace().any(|prefix| name.starts_with(prefix))
    };
    THEORIES.iter().find(|(_, names, prefixes)| has(names, prefixes)).map(|theory| theory.0)
}
