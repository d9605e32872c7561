//! Programs.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::elaborate::Session;
use super::infer::Unknowns;
use super::report::nearest;
use super::scope::{Global, Scope};
use super::source::{Source, composed};
use super::{Diagnostics, Item, ItemKind};
use crate::calculus::{Checked, Computation, ComputationType, Primitive, Type, Variable};

/// Elaborated declarations, and the names that they bring into scope. Clones share them.
#[derive(Clone)]
pub struct Program {
    pub(super) scope: Rc<Scope>,
    items: Rc<[Item]>,
    /// The items of each name, the one that [`Program::get`] prefers first.
    named: Rc<FxHashMap<String, Vec<Item>>>,
}

/// The program that `source` declares: [`Program::new`], then [`Program::load`].
pub fn parse(source: &str) -> Result<Program, Diagnostics> {
    Program::new().load(source)
}

impl Program {
    /// The program with only the built-in types and primitives.
    pub fn new() -> Self {
        Self { scope: Rc::new(Scope::new()), items: Rc::new([]), named: Rc::default() }
    }

    /// This program, in which source text can name `ty`: a base type, or a type with an
    /// [alias](Type::aliased). A `data` type brings its constructors. Any other type has no name to add.
    #[must_use]
    pub fn with_type(mut self, ty: Type) -> Self {
        let scope = Rc::make_mut(&mut self.scope);
        if let Some(data) = ty.as_data() {
            scope.add_constructors(data);
        }
        scope.types.insert(ty.to_string().into(), ty);
        self
    }

    /// This program, in which source text can call `primitive` by its name.
    ///
    /// ```
    /// use effcat::calculus::{Base, Primitive, Type};
    /// use effcat::surface::Program;
    ///
    /// #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, derive_more::Display)]
    /// struct Grey(u8);
    ///
    /// impl Base for Grey {
    ///     const NAME: &'static str = "grey";
    /// }
    ///
    /// let program = Program::new()
    ///     .with_type(Type::native::<Grey>())
    ///     .with_primitive(Primitive::new("black", |()| Grey(0)))
    ///     .with_primitive(Primitive::new("invert", |Grey(level)| Grey(255 - level)))
    ///     .load("def white() : grey = invert(black())")?;
    /// assert_eq!(program.expression("white()", &[], None)?.ty().to_string(), "grey");
    /// # Ok::<(), effcat::surface::Diagnostics>(())
    /// ```
    #[must_use]
    pub fn with_primitive(mut self, primitive: Primitive) -> Self {
        Rc::make_mut(&mut self.scope).globals.insert(primitive.name().into(), Global::Primitive(primitive));
        self
    }

    /// This program followed by the declarations in `source`.
    ///
    /// `source` may declare a def, a handler or an equation of this program again. The new item
    /// replaces the old, but items that use the old one keep it.
    pub fn load(&self, source: &str) -> Result<Self, Diagnostics> {
        let source = Source::new(source);
        let (scope, added) = Session::new(&source, Cow::Borrowed(&self.scope)).file()?;
        let mut named = (*self.named).clone();
        for item in &added {
            let rivals = named.entry(item.name().to_owned()).or_default();
            rivals.retain(|rival| namespace(rival) != namespace(item));
            rivals.push(item.clone());
            rivals.sort_by_key(namespace);
        }
        let kept = self.items.iter().filter(|item| named[item.name()].iter().any(|current| current.is(item)));
        Ok(Self { scope: Rc::new(scope), items: kept.cloned().chain(added).collect(), named: Rc::new(named) })
    }

    /// The items, in the order of their declarations.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The item called `name`. Of several, a def or a handler comes first, then an equation, a theory,
    /// an effect and a type.
    pub fn get(&self, name: &str) -> Option<&Item> {
        self.named.get(&*composed(name))?.first()
    }

    /// Every name in scope, once each and in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let declared = self.scope.names().map(|(name, _)| name).chain(self.items.iter().map(Item::name));
        let mut names: Vec<&str> = declared.chain(["inl", "inr"]).collect();
        names.sort_unstable();
        names.dedup();
        names.into_iter()
    }

    /// The name of the item that `name` is most likely a misspelling of.
    pub fn suggest(&self, name: &str) -> Option<&str> {
        nearest(name, self.items.iter().map(Item::name))
    }

    /// The expression `source`, in which the variables of `context` are in scope under their names.
    ///
    /// With no `expected` type, its value type is inferred, and its signature has just the operations and
    /// theories that it needs.
    pub fn expression(
        &self,
        source: &str,
        context: &[Variable],
        expected: Option<&ComputationType>,
    ) -> Result<Checked<Computation>, Diagnostics> {
        self.elaborate(source, context, expected).map(|(term, _)| term)
    }

    /// [`Program::expression`] as an item called `it`, which also tells what the expression uses and
    /// claims. Its kind is [`ItemKind::Expression`].
    pub fn expression_item(
        &self,
        source: &str,
        context: &[Variable],
        expected: Option<&ComputationType>,
    ) -> Result<Item, Diagnostics> {
        self.elaborate(source, context, expected).map(|(_, item)| item)
    }

    /// The closed expression `source` at its most general type, as an item called `it`. A part of a type
    /// that nothing determines is a new abstract type, where [`Program::expression_item`] has `unit`.
    pub fn general_expression(&self, source: &str) -> Result<Item, Diagnostics> {
        let source = Source::new(source);
        let session = Session::new(&source, Cow::Borrowed(&self.scope));
        session.expression(&[], None, Unknowns::Abstract).map(|(_, item)| item)
    }

    /// The closed equation `M ~ N` at the most general type of both sides, and with the effects of both, as
    /// an item called `it`. Its kind is [`ItemKind::Equation`].
    ///
    /// ```
    /// use effcat::surface::{ItemKind, Program};
    ///
    /// let item = Program::new().general_equation("fun x -> fun y -> x ~ fun x -> fun y -> y")?;
    /// let ItemKind::Equation { left, .. } = item.kind() else { unreachable!() };
    /// assert_eq!(left.ty().to_string(), "a -> a -> a");
    /// # Ok::<(), effcat::surface::Diagnostics>(())
    /// ```
    pub fn general_equation(&self, source: &str) -> Result<Item, Diagnostics> {
        Session::new(&Source::new(source), Cow::Borrowed(&self.scope)).sides()
    }

    fn elaborate(
        &self,
        source: &str,
        context: &[Variable],
        expected: Option<&ComputationType>,
    ) -> Result<(Checked<Computation>, Item), Diagnostics> {
        Session::new(&Source::new(source), Cow::Borrowed(&self.scope)).expression(
            context,
            expected,
            Unknowns::Unit,
        )
    }
}

/// A number for the namespace of `item`, lower for those that [`Program::get`] prefers.
fn namespace(item: &Item) -> u8 {
    match item.kind() {
        ItemKind::Def { .. } | ItemKind::Handler(_) | ItemKind::Expression(_) => 0,
        ItemKind::Equation { .. } => 1,
        ItemKind::Theory(_) => 2,
        ItemKind::Effect(_) => 3,
        ItemKind::Type(_) => 4,
    }
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Program").field(&self.items.iter().map(Item::name).collect::<Vec<_>>()).finish()
    }
}
