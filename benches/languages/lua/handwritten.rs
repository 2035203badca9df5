// Recursive descent for statements, and a loop over precedences for operators.

const UNARY: u8 = 11;

/// What a chain of suffixes ended as, which decides what statement it can begin.
#[derive(PartialEq)]
enum Shape {
    Variable,
    Call,
    Parenthesized,
}

impl Parser<'_> {
    fn start(&mut self) -> Option<u64> {
        let mut sum = 0;
        while !self.at_block_end() {
            if self.eat(Token::Return) {
                let is_bare = self.at_block_end() || self.at(Token::Semicolon);
                sum = mix(sum, if is_bare { 0 } else { self.exprs()? });
                self.eat(Token::Semicolon);
                break;
            }
            sum = mix(sum, self.stat()?);
        }
        Some(sum)
    }

    fn at_block_end(&self) -> bool {
        matches!(self.token, None | Some(Token::End | Token::Else | Token::Elseif | Token::Until))
    }

    fn block_and_end(&mut self) -> Option<u64> {
        let sum = self.start()?;
        self.expect(Token::End).map(|()| sum)
    }

    fn body(&mut self) -> Option<u64> {
        self.expect(Token::Do)?;
        self.block_and_end()
    }

    fn stat(&mut self) -> Option<u64> {
        match self.token? {
            Token::Semicolon => self.leaf(1),
            Token::Break => self.leaf(2),
            Token::ColonColon => {
                let name = self.advance().name()?;
                self.expect(Token::ColonColon).map(|()| name)
            }
            Token::Goto => self.advance().name(),
            Token::Do => self.body(),
            Token::While => Some(mix(self.advance().expr(0)?, self.body()?)),
            Token::Repeat => {
                let body = self.advance().start()?;
                self.expect(Token::Until)?;
                Some(mix(body, self.expr(0)?))
            }
            Token::If => self.advance().conditional(),
            Token::For => self.advance().for_loop(),
            Token::Function => {
                let mut path = self.advance().list(Token::Dot, Self::name)?;
                if self.eat(Token::Colon) {
                    path = mix(path, self.name()?);
                }
                Some(mix(path, self.function()?))
            }
            Token::Local => self.advance().local(),
            _ => self.call_or_assignment(),
        }
    }

    fn conditional(&mut self) -> Option<u64> {
        let mut sum = 0;
        loop {
            let condition = self.expr(0)?;
            self.expect(Token::Then)?;
            sum = binary(sum, condition, self.start()?);
            if !self.eat(Token::Elseif) {
                break;
            }
        }
        if self.eat(Token::Else) {
            sum = mix(sum, self.start()?);
        }
        self.expect(Token::End).map(|()| sum)
    }

    fn for_loop(&mut self) -> Option<u64> {
        let mut names = self.name()?;
        if self.eat(Token::Assign) {
            let start = self.expr(0)?;
            self.expect(Token::Comma)?;
            let mut bounds = mix(start, self.expr(0)?);
            if self.eat(Token::Comma) {
                bounds = mix(bounds, self.expr(0)?);
            }
            return Some(binary(names, bounds, self.body()?));
        }
        while self.eat(Token::Comma) {
            names = mix(names, self.name()?);
        }
        self.expect(Token::In)?;
        Some(binary(names, self.exprs()?, self.body()?))
    }

    fn local(&mut self) -> Option<u64> {
        if self.eat(Token::Function) {
            return Some(mix(self.name()?, self.function()?));
        }
        let names = self.list(Token::Comma, |parser| {
            let name = parser.name()?;
            if !parser.eat(Token::Less) {
                return Some(name);
            }
            let attribute = parser.name()?;
            parser.expect(Token::Greater).map(|()| mix(name, attribute))
        })?;
        Some(if self.eat(Token::Assign) { mix(names, self.exprs()?) } else { names })
    }

    fn call_or_assignment(&mut self) -> Option<u64> {
        let (mut sum, mut shape) = self.suffixed()?;
        if shape == Shape::Call {
            return Some(sum);
        }
        while shape == Shape::Variable && self.eat(Token::Comma) {
            let (target, next) = self.suffixed()?;
            (sum, shape) = (mix(sum, target), next);
        }
        if shape == Shape::Variable && self.eat(Token::Assign) {
            Some(mix(sum, self.exprs()?))
        } else {
            None
        }
    }

    fn expr(&mut self, above: u8) -> Option<u64> {
        let first = self.operand()?;
        self.operators(first, above)
    }

    #[inline(always)]
    fn operators(&mut self, mut left: u64, above: u8) -> Option<u64> {
        while let Some(token) = &self.token {
            let (level, right_level, operator) = match token {
                Token::Or => (1, 1, 1),
                Token::And => (2, 2, 2),
                Token::Less => (3, 3, 3),
                Token::Greater => (3, 3, 4),
                Token::LessEqual => (3, 3, 5),
                Token::GreaterEqual => (3, 3, 6),
                Token::NotEqual => (3, 3, 7),
                Token::Equal => (3, 3, 8),
                Token::Bar => (4, 4, 9),
                Token::Tilde => (5, 5, 10),
                Token::Ampersand => (6, 6, 11),
                Token::ShiftLeft => (7, 7, 12),
                Token::ShiftRight => (7, 7, 13),
                Token::Concat => (8, 7, 14),
                Token::Plus => (9, 9, 15),
                Token::Minus => (9, 9, 16),
                Token::Star => (10, 10, 17),
                Token::Slash => (10, 10, 18),
                Token::SlashSlash => (10, 10, 19),
                Token::Percent => (10, 10, 20),
                Token::Caret => (12, 11, 21),
                _ => break,
            };
            if level <= above {
                break;
            }
            left = binary(left, operator, self.advance().expr(right_level)?);
        }
        Some(left)
    }

    #[inline(always)]
    fn operand(&mut self) -> Option<u64> {
        match self.token? {
            Token::Nil => self.leaf(1),
            Token::False => self.leaf(2),
            Token::True => self.leaf(3),
            Token::Ellipsis => self.leaf(4),
            it @ (Token::Number { .. } | Token::String { .. }) => self.leaf(self.length(it)),
            Token::Function => self.advance().function(),
            Token::OpenBrace => self.advance().table(),
            Token::Minus => Some(mix(self.advance().expr(UNARY)?, 1)),
            Token::Not => Some(mix(self.advance().expr(UNARY)?, 2)),
            Token::Hash => Some(mix(self.advance().expr(UNARY)?, 3)),
            Token::Tilde => Some(mix(self.advance().expr(UNARY)?, 4)),
            _ => Some(self.suffixed()?.0),
        }
    }

    #[inline(always)]
    fn suffixed(&mut self) -> Option<(u64, Shape)> {
        if self.eat(Token::OpenParen) {
            let inner = self.expr(0)?;
            self.expect(Token::CloseParen)?;
            return self.suffixes(inner, Shape::Parenthesized);
        }
        let name = self.name()?;
        self.suffixes(name, Shape::Variable)
    }

    #[inline(always)]
    fn suffixes(&mut self, mut sum: u64, mut shape: Shape) -> Option<(u64, Shape)> {
        loop {
            (sum, shape) = match self.token {
                Some(Token::Dot) => (mix(sum, self.advance().name()?), Shape::Variable),
                Some(Token::OpenBracket) => (mix(sum, self.advance().key()?), Shape::Variable),
                Some(Token::Colon) => {
                    (binary(sum, self.advance().name()?, self.arguments()?), Shape::Call)
                }
                Some(Token::OpenParen | Token::OpenBrace | Token::String { .. }) => {
                    (mix(sum, self.arguments()?), Shape::Call)
                }
                _ => return Some((sum, shape)),
            };
        }
    }

    fn key(&mut self) -> Option<u64> {
        let key = self.expr(0)?;
        self.expect(Token::CloseBracket).map(|()| key)
    }

    fn arguments(&mut self) -> Option<u64> {
        match self.token? {
            Token::OpenParen => {
                let sum = if self.advance().at(Token::CloseParen) { 0 } else { self.exprs()? };
                self.expect(Token::CloseParen).map(|()| sum)
            }
            Token::OpenBrace => self.advance().table(),
            string @ Token::String { .. } => self.leaf(self.length(string)),
            _ => None,
        }
    }

    fn function(&mut self) -> Option<u64> {
        self.expect(Token::OpenParen)?;
        let mut sum = 0;
        let mut more = !self.at(Token::CloseParen);
        while more {
            let is_last = self.eat(Token::Ellipsis);
            sum = mix(sum, if is_last { 4 } else { self.name()? });
            more = !is_last && self.eat(Token::Comma);
        }
        self.expect(Token::CloseParen)?;
        Some(mix(sum, self.block_and_end()?))
    }

    fn table(&mut self) -> Option<u64> {
        let mut sum = 0;
        while !self.at(Token::CloseBrace) {
            sum = mix(sum, self.field()?);
            if !self.eat(Token::Comma) && !self.eat(Token::Semicolon) {
                break;
            }
        }
        self.expect(Token::CloseBrace).map(|()| sum)
    }

    fn field(&mut self) -> Option<u64> {
        let key = match self.token? {
            Token::OpenBracket => self.advance().key()?,
            name @ Token::Name { .. } => {
                let name = self.length(name);
                if !self.advance().at(Token::Assign) {
                    let (first, _) = self.suffixes(name, Shape::Variable)?;
                    return self.operators(first, 0);
                }
                name
            }
            _ => return self.expr(0),
        };
        self.expect(Token::Assign)?;
        Some(mix(key, self.expr(0)?))
    }
}
