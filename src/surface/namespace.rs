//! Names of one sort, and where each came from.

use rustc_hash::FxHashMap;

use super::syntax::Name;

#[derive(Clone)]
pub struct Namespace<T>(FxHashMap<Name, (T, Origin)>);

/// A program's own names hide those that it imports, which hide the built-in ones.
#[derive(Clone)]
enum Origin {
    Builtin,
    Module(Name),
    /// Two modules declare it, so it means neither.
    Both([Name; 2]),
    Own,
}

impl<T: Clone> Namespace<T> {
    pub fn builtin<'a>(entries: impl IntoIterator<Item = (&'a str, T)>) -> Self {
        Self(entries.into_iter().map(|(name, meaning)| (name.into(), (meaning, Origin::Builtin))).collect())
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.0.get(name).filter(|(_, origin)| !matches!(origin, Origin::Both(_))).map(|(meaning, _)| meaning)
    }

    /// Its meaning, if the program itself gave it one.
    pub fn own(&self, name: &str) -> Option<&T> {
        self.0.get(name).filter(|(_, origin)| matches!(origin, Origin::Own)).map(|(meaning, _)| meaning)
    }

    /// Two modules that both declare `name`.
    pub fn rivals(&self, name: &str) -> Option<[Name; 2]> {
        if let (_, Origin::Both(modules)) = self.0.get(name)? { Some(modules.clone()) } else { None }
    }

    pub fn insert(&mut self, name: &Name, meaning: T) {
        self.0.insert(name.clone(), (meaning, Origin::Own));
    }

    pub fn remove(&mut self, name: &str) {
        self.0.remove(name);
    }

    /// Removes `name`, unless the program itself gave it its meaning.
    pub fn remove_imported(&mut self, name: &str) {
        if self.own(name).is_none() {
            self.remove(name);
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        self.0.retain(|_, (meaning, _)| keep(meaning));
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().map(|(name, (meaning, _))| (&**name, meaning))
    }

    /// Adds the names of `module`, with those that it imports. Two meanings that are the `same` are no rivals.
    pub fn import(&mut self, module: &Name, names: &Self, same: impl Fn(&T, &T) -> bool) {
        for (name, (meaning, origin)) in &names.0 {
            let origin =
                if let Origin::Own = origin { Origin::Module(module.clone()) } else { origin.clone() };
            let origin = match (self.0.get(name), origin) {
                (_, Origin::Builtin) | (Some((_, Origin::Own)), _) => continue,
                (Some((known, Origin::Module(a))), Origin::Module(b)) if *a != b && !same(known, meaning) => {
                    Origin::Both([a.clone(), b])
                }
                (Some((_, Origin::Module(_) | Origin::Both(_))), Origin::Module(_)) => continue,
                (_, origin) => origin,
            };
            self.0.insert(name.clone(), (meaning.clone(), origin));
        }
    }
}
