//! Programs.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::elaborate::Session;
use super::infer::Unknowns;
use super::report::nearest;
use super::scope::{Global, Names, Scope};
use super::source::{Source, composed};
use super::{Diagnostics, Item, ItemKind, Module};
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
    pub fn with_type(self, ty: Type) -> Self {
        self.with_names(|names| {
            ty.as_data().inspect(|data| names.add_constructors(data));
            names.types.insert(&ty.to_string().into(), ty.clone().into());
        })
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
    pub fn with_primitive(self, primitive: Primitive) -> Self {
        self.with_names(|names| {
            names.globals.insert(&primitive.name().into(), Global::Primitive(primitive.clone()))
        })
    }

    /// Adds names for this program, and for the files that it imports.
    fn with_names(mut self, add: impl Fn(&mut Names)) -> Self {
        let scope = Rc::make_mut(&mut self.scope);
        [&mut scope.names, &mut scope.base].into_iter().for_each(|names| add(Rc::make_mut(names)));
        self
    }

    /// This program, in which `import "path"` calls `read` for the file, or for the reason why there is none.
    ///
    /// `read` is given the path, and the name of the module that imports it unless the loaded source does.
    /// Without this, only the standard library can be imported.
    ///
    /// ```
    /// use effcat::surface::{Module, Program};
    ///
    /// let program = Program::new().with_files(|path, _| match path {
    ///     "one.leff" => Ok(Module::new(path, "def one() : int = 1")),
    ///     _ => Err("there is no such file".to_owned()),
    /// });
    /// assert!(program.load(r#"import "one.leff" def two() : int = one() + one()"#).is_ok());
    /// ```
    #[must_use]
    pub fn with_files(
        mut self,
        read: impl Fn(&str, Option<&str>) -> Result<Module, String> + 'static,
    ) -> Self {
        Rc::make_mut(&mut self.scope).files = Some(Rc::new(read));
        self
    }

    /// This program followed by the declarations in `source`.
    ///
    /// `source` may declare a def, a handler or an equation of this program again. The new item
    /// replaces the old, but items that use the old one keep it.
    pub fn load(&self, source: &str) -> Result<Self, Diagnostics> {
        let source = Source::new(source);
        let (scope, added) = Session::new(&source, (*self.scope).clone()).file()?;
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

    /// The items, in the order of their declarations. Those of imported modules are not among them.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The item called `name`. Of several, a def or a handler comes first, then an equation, a theory,
    /// an effect and a type, and last an imported def or handler.
    pub fn get(&self, name: &str) -> Option<&Item> {
        let name = composed(name);
        self.named.get(&*name).and_then(|own| own.first()).or_else(|| {
            match self.scope.names.globals.get(&name)? {
                Global::Def(id) | Global::Handler(id) => self.scope.routines[*id].item.get(),
                _ => None,
            }
        })
    }

    /// Every name in scope, once each and in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let declared = self.scope.names.all().map(|(name, _)| name).chain(self.items.iter().map(Item::name));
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
        match self.expression_item(source, context, expected)?.kind() {
            ItemKind::Expression(term) => Ok(term.clone()),
            _ => unreachable!("the item of an expression has that kind"),
        }
    }

    /// [`Program::expression`] as an item called `it`, which also tells what the expression uses and
    /// claims. Its kind is [`ItemKind::Expression`].
    pub fn expression_item(
        &self,
        source: &str,
        context: &[Variable],
        expected: Option<&ComputationType>,
    ) -> Result<Item, Diagnostics> {
        Session::new(&Source::new(source), (*self.scope).clone()).expression(
            context,
            expected,
            Unknowns::Unit,
        )
    }

    /// The closed expression `source` at its most general type, as an item called `it`. A part of a type
    /// that nothing determines is a new abstract type, where [`Program::expression_item`] has `unit`.
    pub fn general_expression(&self, source: &str) -> Result<Item, Diagnostics> {
        Session::new(&Source::new(source), (*self.scope).clone()).expression(&[], None, Unknowns::Abstract)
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
        Session::new(&Source::new(source), (*self.scope).clone()).sides()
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
