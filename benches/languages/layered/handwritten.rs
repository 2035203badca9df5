// The ten layers are one loop over precedences, as in a Pratt parser.

impl Parser<'_> {
    fn start(&mut self) -> Option<u64> {
        let mut sum = 0;
        while !matches!(self.token, None | Some(Token::CloseBrace)) {
            sum = mix(sum, self.statement()?);
        }
        Some(sum)
    }

    fn block(&mut self) -> Option<u64> {
        self.expect(Token::OpenBrace)?;
        let sum = self.start()?;
        self.expect(Token::CloseBrace).map(|()| sum)
    }

    fn statement(&mut self) -> Option<u64> {
        let sum = match self.token? {
            Token::Let => {
                let name = self.advance().name()?;
                self.expect(Token::Assign)?;
                mix(name, self.expr(0)?)
            }
            Token::If => {
                let sum = mix(self.advance().expr(0)?, self.block()?);
                return Some(if self.eat(Token::Else) { mix(sum, self.block()?) } else { sum });
            }
            Token::While => return Some(mix(self.advance().expr(0)?, self.block()?)),
            Token::Return => self.advance().expr(0)?,
            _ => self.expr(0)?,
        };
        self.expect(Token::Semicolon).map(|()| sum)
    }

    fn expr(&mut self, above: u8) -> Option<u64> {
        let mut left = self.unary()?;
        while let Some(token) = &self.token {
            let (level, operator) = match token {
                Token::Or => (1, 1),
                Token::And => (2, 2),
                Token::Bar => (3, 3),
                Token::Caret => (4, 4),
                Token::Ampersand => (5, 5),
                Token::Equal => (6, 6),
                Token::NotEqual => (6, 7),
                Token::Less => (7, 8),
                Token::Greater => (7, 9),
                Token::ShiftLeft => (8, 10),
                Token::ShiftRight => (8, 11),
                Token::Plus => (9, 12),
                Token::Minus => (9, 13),
                Token::Star => (10, 14),
                Token::Slash => (10, 15),
                _ => break,
            };
            if level <= above {
                break;
            }
            left = binary(left, operator, self.advance().expr(level)?);
        }
        Some(left)
    }

    #[inline(always)]
    fn unary(&mut self) -> Option<u64> {
        match self.token? {
            Token::Minus => Some(mix(self.advance().expr(u8::MAX)?, 1)),
            Token::Bang => Some(mix(self.advance().expr(u8::MAX)?, 2)),
            number @ Token::Number { .. } => self.leaf(self.length(number)),
            name @ Token::Name { .. } => {
                let name = self.length(name);
                if !self.advance().eat(Token::OpenParen) {
                    return Some(name);
                }
                let arguments = if self.at(Token::CloseParen) { 0 } else { self.exprs()? };
                self.expect(Token::CloseParen).map(|()| mix(name, arguments))
            }
            Token::OpenParen => {
                let inner = self.advance().expr(0)?;
                self.expect(Token::CloseParen).map(|()| inner)
            }
            _ => None,
        }
    }
}
