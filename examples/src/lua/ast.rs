//! The tree of a Lua chunk.
//!
//! It lives in an arena, which frees it without walking it, however deep it is.
//! Names and literals are slices of the source, as they were written.

pub type Name<'a> = &'a [u8];
pub type Block<'a> = &'a [Stat<'a>];
pub type Exprs<'a> = &'a [Expr<'a>];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stat<'a> {
    Empty,
    Assign {
        targets: Exprs<'a>,
        values: Exprs<'a>,
    },
    Call(&'a Call<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(&'a Branch<'a>),
    Repeat {
        body: Block<'a>,
        until: &'a Expr<'a>,
    },
    If {
        branches: &'a [Branch<'a>],
        otherwise: Option<Block<'a>>,
    },
    /// `bounds` holds the start, the limit and perhaps the step.
    NumericFor {
        variable: Name<'a>,
        bounds: Exprs<'a>,
        body: Block<'a>,
    },
    GenericFor {
        variables: &'a [Name<'a>],
        iterators: Exprs<'a>,
        body: Block<'a>,
    },
    Function {
        path: &'a [Name<'a>],
        method: Option<Name<'a>>,
        function: &'a Function<'a>,
    },
    LocalFunction {
        name: Name<'a>,
        function: &'a Function<'a>,
    },
    /// Each variable comes with its attribute, such as `const`.
    Local {
        variables: &'a [(Name<'a>, Option<Name<'a>>)],
        values: Exprs<'a>,
    },
    Return(Exprs<'a>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Branch<'a> {
    pub condition: Expr<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    Number(&'a [u8]),
    String(&'a [u8]),
    Varargs,
    Function(&'a Function<'a>),
    Table(&'a [Field<'a>]),
    Variable(Name<'a>),
    Index {
        table: &'a Expr<'a>,
        key: &'a Expr<'a>,
    },
    Member {
        table: &'a Expr<'a>,
        name: Name<'a>,
    },
    Call(&'a Call<'a>),
    /// Parentheses matter: they cut a call's results down to one.
    Parenthesized(&'a Expr<'a>),
    Unary(UnaryOp, &'a Expr<'a>),
    Binary(&'a Expr<'a>, BinaryOp, &'a Expr<'a>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub method: Option<Name<'a>>,
    pub arguments: Exprs<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Function<'a> {
    pub parameters: &'a [Name<'a>],
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Field<'a> {
    Keyed(Expr<'a>, Expr<'a>),
    Named(Name<'a>, Expr<'a>),
    Positional(Expr<'a>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum UnaryOp {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
