//! Printing and parsing the enums that the command line takes.

/// `Display` and `FromStr` for an enum with `ALL` and `name`. Parsing ignores case.
macro_rules! print_and_parse_by_name {
    ($type:ty, $kind:literal) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(name: &str) -> crate::Result<Self> {
                let mut all = Self::ALL.iter().copied();
                all.find(|value| value.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
                    let known = Self::ALL.iter().map(|value| value.name()).collect();
                    crate::Error::UnknownName { kind: $kind, name: name.to_owned(), known }
                })
            }
        }
    };
}
