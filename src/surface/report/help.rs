//! Ways to mend a problem.

use derive_more::Display;

#[derive(Clone, Debug, Display, PartialEq)]
pub enum Help {
    // Warnings.
    #[display("state it, as in `({_0} : A)`; after `type a`, `a` stands for any type")]
    StateType(String),

    // Text and syntax.
    #[display("did you mean `{_0}`?")]
    DidYouMean(String),
    #[display("write `{_0}`")]
    Spelling(&'static str),
    #[display("strings stand between straight double quotes, as in \"text\"")]
    Quotes,
    #[display("this starts a terminal's colour code; save the text without colours")]
    ColourCodes,
    #[display("end the string with `\"`, and write a line break in it as `\\n`")]
    CloseString,
    #[display("the escapes are \\\" \\\\ \\n \\t \\r \\0 \\' and \\u{{…}} with a hexadecimal code point")]
    Escapes,
    #[display("a comment runs from `//` to the end of its line, or from `/*` to `*/`")]
    Comments,
    #[display("join lists with `++`, and put an item in front with `::`")]
    Lists,
    #[display(
        "a declaration starts with `def`, `type`, `data`, `effect`, `theory`, `handler`, `equation` or `import`"
    )]
    Declarations,
    #[display("write `==` to compare, or `let x = … in …` to bind a name")]
    Comparison,
    #[display("as an operand, `let`, `fun`, `if`, `case`, `handle` or `return` needs brackets around it")]
    BracketStatement,
    #[display("a branch with `;` in it needs brackets")]
    BracketBranch,
    #[display("group with round brackets, as in `(a; b)`")]
    Grouping,
    #[display("`;` stands between two expressions, not after the last")]
    TrailingSemicolon,
    #[display("write `{_0}(x, k) -> …`, with `_` for an unused argument or `(x, y)` for a pair")]
    ClauseShape(String),
    #[display("a call has brackets around its arguments, as in `f(1, 2)`")]
    Calls,
    #[display(
        "a type's arguments follow it in square brackets, as in `list[int]`, and a variable is a plain name"
    )]
    Types,
    #[display("a list is taken apart with `case`")]
    Items,
    #[display("a constructor or a list is a pattern only in an arm of `case`")]
    OnlyInArms,
    #[display(
        "an arm has one pattern, with no guard and no `as`; repeat the arm, or use `if` after the `->`"
    )]
    PlainArms,
    #[display("functions that call each other are defs, each declared with `def rec`")]
    LocalCycle,
    #[display("an equation has no variables for types; after `type a`, `a` stands for any type")]
    GenericEquation,
    #[display("there are no references or assignments; `import state` has `get` and `put`")]
    NoReferences,
    #[display("a name cannot have a prime; write `x1`")]
    Primes,
    #[display("there are no methods or qualified names; write `f(x)`, after the `import` that has `f`")]
    NoMethods,
    #[display(
        "a handler has clauses for operations, and one for `return`; what comes after it follows the `handle`"
    )]
    Clauses,
    #[display("there are no records; use a tuple `A * B`, or a `data` type")]
    NoRecords,
    #[display("several names are one tuple, as in `(x, y)`")]
    Patterns,
    #[display("an operation has no effects of its own, so its type has no `!`")]
    OperationEffects,

    // Names.
    #[display("add `import {_0}`")]
    Import(&'static str),
    #[display("its modules are {_0}; a file's name stands in quotes")]
    Modules(String),
    #[display("declare a `{_0}` of your own, or rename one of the two")]
    Disambiguate(String),
    #[display("to let it stand for anything, declare it after the name, as in `{_0}`")]
    Variable(String),
    #[display("to let it stand for any type, declare `type {_0}`")]
    AbstractType(String),
    #[display("move what they share to a file that imports neither")]
    BreakCircle,
    #[display(
        "an arm starts with a constructor, an injection such as `inl(x)`, a literal, a list, a name or `_`"
    )]
    Arms,
    #[display("write `def rec {_0}`")]
    AddRec(String),
    #[display("write `let rec {_0}(x) = … in …`, if it is to call itself")]
    LetRec(String),
    #[display("only a `data` type or an effect may be recursive")]
    UseData,
    #[display("use it as in `handle … with {_0}`")]
    UseHandler(String),
    #[display("choose another name")]
    Rename,

    // Types.
    #[display("the left side of `;` has type `unit`; discard another value with `let _ = … in`")]
    Discard,
    #[display("this is a function; call it to get its result")]
    CallIt,
    #[display("`{_0}` is itself a function, so an argument may be missing, as in `{_0}(…)`")]
    MissingArgument(String),
    #[display("write `fun _ -> …`, so that it runs when it is called")]
    Delay,
    #[display("two types have this name, and one is imported or built in; rename the other")]
    Namesakes,
    #[display("put the `handle` in a `def rec`, and call that")]
    ThroughDef,
    #[display("join strings with `++`, and turn a number into one with `show`")]
    Strings,
    #[display("write `a < b && b < c`")]
    Conjunction,
    #[display("state the type, as in `(… : list)`")]
    Annotate,
    #[display("add an arm for each, or `_ -> …` for the rest")]
    AddArms,
    #[display("its cases are {_0}")]
    Cases(String),

    #[display("`{_0}` is a variable, so its arm matches everything")]
    Binds(String),
    #[display("an `if` with no `else` has type `unit`")]
    AddElse,

    // Generics.
    #[display("write it as in `{_0}`")]
    Applied(String),
    #[display("at this use of `{name}`, {meanings}")]
    AtUse { name: String, meanings: String },
    #[display("this is in `{_0}`, a copy that this use needs")]
    InCopy(String),
    #[display("each use makes a copy at its own types, so a recursion must keep to finitely many")]
    Regular,
    #[display("an operation has one type in a signature; handle the one before the other is needed")]
    OneType,

    // Effects and theories.
    #[display("add `..` to the handler, to pass `{_0}` on")]
    PassOn(String),
    #[display("remove one, or use the result afterwards, with `let`")]
    OneReturn,
    #[display("add `! {effects}` to the type of `{owner}`")]
    AddEffects { owner: String, effects: String },
    #[display("change the effects in the type of `{owner}` to `! {effects}`")]
    ChangeEffects { owner: String, effects: String },
    #[display("handle it, or allow `! {_0}` in the expected type")]
    Allow(String),
    #[display("this `fun` has the effects of its expected type, `{ty}`; allow `! {effects}` there")]
    WidenFun { ty: String, effects: String },
    #[display("add a clause for `{_0}` to the handler, or `..` to pass the operation on")]
    AddClause(String),
    #[display("this `fun` has the effects around it: state its type, with `! {_1}`, or {_0}")]
    OrAnnotate(Box<Help>, String),
    #[display("add a clause for each, or `..` to pass on those that the result type allows")]
    AddClauses,
    #[display("add a clause for `{operation}` to the handler `{handler}`, and the operation to its type")]
    ExtendHandler { handler: String, operation: String },
    #[display(
        "`..` cannot pass it on, as the clauses of `{_0}` only work with the effects in its type; \
         let a variable stand for more, as in `{_0}[e] : State => (int -> int ! e) ! e`"
    )]
    GenericHandler(String),
    #[display("add `respects {_0}` after the handler")]
    AddRespects(String),
    #[display(
        "the clauses of `{handler}` only work with the effects in its type, and its `to` clause shares them; \
         give it `! {effects}`, or move this out of the `to` clause"
    )]
    RigidHandler { handler: String, effects: String },
    #[display("add the operation after `on` in the theory `{_0}`")]
    ExtendTheory(String),
    #[display("allow it in the expected type, or annotate the function with a type that does without it")]
    Narrow,
    #[display("axioms are made of operations, `let`, `case`, `if`, values and primitives")]
    Algebraic,
}
