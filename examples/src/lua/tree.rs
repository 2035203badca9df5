//! Lua once more, as a lossless tree with typed views, for any text. It needs no actions and no AST.

use tablature::grammar;

use super::Token;

grammar! {
    #[tree(Kind)]
    pub parser LuaTree<'s> for Token<'s>;

    precedence {
        left "or";
        left "and";
        left "<" ">" "<=" ">=" "~=" "==";
        left "|";
        left "~";
        left "&";
        left "<<" ">>";
        right "..";
        left "+" "-";
        left "*" "/" "//" "%";
        level UNARY;
        right "^";
    }

    /// A whole file.
    pub rule chunk { Chunk = body:block }
    rule block { Block = stats:stat* stats:return_stat? }
    rule return_stat as Stat { ReturnStat = "return" values:list0<expr, ","> ";"? }

    /// A statement.
    #[name("a statement")]
    rule stat as Stat {
        EmptyStat = ";",
        AssignStat = targets:list1<variable, ","> "=" values:list1<expr, ",">,
        // A `(` after a call goes on with it, even on a new line (section 3.3.1).
        #[prefer(shift, on = "(")]
        CallStat = call:call,
        LabelStat = "::" name:Name "::",
        BreakStat = "break",
        GotoStat = "goto" name:Name,
        DoStat = "do" body:block "end",
        WhileStat = "while" cond:expr "do" body:block "end",
        RepeatStat = "repeat" body:block "until" cond:expr,
        IfStat = "if" branches:list1<branch, "elseif"> ("else" otherwise:block)? "end",
        ForStat = "for" name:Name "=" from:expr "," to:expr ("," step:expr)? "do" body:block "end",
        ForInStat = "for" names:list1<Name, ","> "in" values:list1<expr, ","> "do" body:block "end",
        FunctionStat = "function" path:list1<Name, "."> (":" method:Name)? function:function,
        LocalFunctionStat = "local" "function" name:Name function:function,
        LocalStat = "local" names:list1<local, ","> ("=" values:list1<expr, ",">)?,
    }

    /// What follows `if` or `elseif`.
    rule branch { Branch = cond:expr "then" body:block }
    rule local { LocalName = name:Name ("<" attribute:Name ">")? }

    /// An expression.
    #[name("an expression")]
    rule expr as Expr {
        Literal = value:("nil" | "false" | "true" | "..." | Number),
        Lambda = "function" function:function,
        string_or_table,
        #[prefer(shift, on = "(")]
        prefix,
        /// Two operands and their operator.
        Binary = l:expr op:binary_op r:expr,
        #[prec(UNARY)]
        Unary = op:("-" | "not" | "#" | "~") r:expr,
    }

    rule prefix as Expr { variable, call, Paren = "(" inner:expr ")" }

    rule variable as Expr {
        Variable = name:Name,
        Index = table:prefix "[" key:expr "]",
        Member = table:prefix "." name:Name,
    }

    rule call { Call = callee:prefix (":" method:Name)? arguments:arguments }

    #[name("arguments")]
    rule arguments {
        Arguments = "(" values:list0<expr, ","> ")",
        Arguments = values:string_or_table,
    }

    rule string_or_table as Expr {
        Literal = value:String,
        Table = "{" fields:list0_trailing<field, ("," | ";")> "}",
    }

    /// An entry of a table.
    rule field as Field {
        Keyed = "[" key:expr "]" "=" value:expr,
        Named = name:Name "=" value:expr,
        Positional = value:expr,
    }

    /// A function's parameters and block.
    rule function {
        Body = "(" (dots:"..." | names:list1<Name, ","> ("," dots:"...")?)? ")" body:block "end",
    }

    #[inline]
    #[name("an operator")]
    rule binary_op {
        "or", "and", "<", ">", "<=", ">=", "~=", "==", "|", "~", "&", "<<", ">>", "..",
        "+", "-", "*", "/", "//", "%", "^",
    }
}
