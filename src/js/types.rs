//! Types as TypeScript writes them. With `{:#}`, a function is written as an editor shows it.

use std::fmt;

use super::Atom;
use super::names::{Namer, is_identifier};

#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    /// `number`, `false`, `"north"`, `Date`, or with arguments `Promise<string>`.
    Named(Atom, Vec<Type>),
    Array(Box<Type>),
    Tuple(Vec<Type>),
    /// `others` is the type under any other key.
    Record {
        members: Vec<Slot>,
        others: Option<Box<Type>>,
    },
    /// A function, which without `parameters` takes anything.
    Function {
        parameters: Option<Vec<Slot>>,
        result: Box<Type>,
    },
    /// A union of two or more types that are no unions.
    Union(Vec<Type>),
}

/// A member of a record, or a parameter.
#[derive(Debug, Clone, PartialEq)]
pub struct Slot {
    pub name: Atom,
    pub holds: Type,
    pub is_optional: bool,
}

impl Slot {
    pub fn new(name: &Atom, holds: Type) -> Self {
        Self { name: name.clone(), holds, is_optional: false }
    }

    /// What a read of it can give.
    pub fn values(&self) -> Type {
        let missing = self.is_optional.then(|| Type::named("undefined"));
        Type::union([self.holds.clone()].into_iter().chain(missing))
    }
}

impl Type {
    pub fn named(name: &str) -> Self {
        Self::Named(name.into(), Vec::new())
    }

    /// The type of this one string.
    pub fn of_text(text: &str) -> Self {
        Self::named(&serde_json::json!(text).to_string())
    }

    pub fn any() -> Self {
        Self::named("any")
    }

    pub fn is(&self, name: &str) -> bool {
        matches!(self, Self::Named(it, _) if it == name)
    }

    pub fn array(items: Self) -> Self {
        Self::Array(items.into())
    }

    pub fn dictionary(values: Self) -> Self {
        Self::Record { members: Vec::new(), others: Some(values.into()) }
    }

    pub fn promise(value: Self) -> Self {
        Self::Named("Promise".into(), vec![value])
    }

    pub fn any_function() -> Self {
        Self::Function { parameters: None, result: Self::any().into() }
    }

    pub fn union(types: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Vec::new();
        for one in types.into_iter().flat_map(|it| it.alternatives().to_vec()) {
            if one.is("any") {
                return one;
            }
            if !all.contains(&one) && !one.is("never") {
                all.push(one);
            }
        }
        if all.len() > 1 { Self::Union(all) } else { all.pop().unwrap_or(Self::named("never")) }
    }

    pub fn alternatives(&self) -> &[Self] {
        if let Self::Union(all) = self { all } else { std::slice::from_ref(self) }
    }

    fn text(&self, for_editor: bool) -> String {
        let list = |types: &[Self]| types.iter().map(|it| it.text(for_editor)).collect::<Vec<_>>();
        let enclosed = |it: &Self| match it {
            Self::Function { .. } | Self::Union(_) => format!("({})", it.text(for_editor)),
            _ => it.text(for_editor),
        };
        let slot = |name: &str, is_optional, holds: &Self| {
            format!("{name}{}: {}", if is_optional { "?" } else { "" }, holds.text(for_editor))
        };
        match self {
            Self::Named(name, arguments) if arguments.is_empty() => name.to_string(),
            Self::Named(name, arguments) => format!("{name}<{}>", list(arguments).join(", ")),
            Self::Array(items) => enclosed(items) + "[]",
            Self::Tuple(items) => format!("[{}]", list(items).join(", ")),
            Self::Union(all) => all.iter().map(enclosed).collect::<Vec<_>>().join(" | "),
            Self::Record { members, others } => {
                let named =
                    members.iter().map(|it| slot(&key(&it.name), it.is_optional, &it.holds));
                let others = others.iter().map(|it| slot("[key: string]", false, it));
                match named.chain(others).collect::<Vec<_>>() {
                    all if all.is_empty() => "{}".into(),
                    all => format!("{{ {} }}", all.join(if for_editor { ", " } else { "; " })),
                }
            }
            Self::Function { parameters, result } if for_editor => {
                let types = parameters.iter().flatten().map(|it| it.values().text(true));
                let list = if parameters.is_some() {
                    types.collect::<Vec<_>>().join(", ")
                } else {
                    "...".into()
                };
                format!("fun({list}) → {result:#}")
            }
            Self::Function { parameters: None, result } => format!("(...args: any[]) => {result}"),
            Self::Function { parameters: Some(parameters), result } => {
                // Only the last ones can be left out.
                let needed = parameters.iter().rposition(|it| !it.is_optional);
                let mut namer = Namer::new([], false);
                let list = (parameters.iter().enumerate()).map(|(index, it)| {
                    let is_last = Some(index) > needed;
                    let holds = if is_last { it.holds.clone() } else { it.values() };
                    slot(&namer.fresh(&it.name), is_last, &holds)
                });
                format!("({}) => {result}", list.collect::<Vec<_>>().join(", "))
            }
        }
    }
}

fn key(name: &Atom) -> String {
    if is_identifier(name) {
        name.to_string()
    } else {
        serde_json::json!(name.as_str()).to_string()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(f.alternate()))
    }
}
