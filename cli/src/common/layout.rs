//! Breaks a long claim over lines. It only puts a line break and an indent for a space, which
//! changes nothing in `.silk`. No printed name has a space, a round bracket or a comma.

/// Fixed, so that the output is the same everywhere.
const WIDTH: usize = 80;
/// Past this indent, lines are just filled. That also bounds the recursion.
const DEEPEST: usize = 40;
/// Nobody reads a longer text, and breaking it would take longer than checking its proof.
const LONGEST_BROKEN: usize = 1 << 16;
/// From the loosest to the tightest. A line starts with the sign.
const SIGNS: [&str; 7] = [" -> ", " | ", " & ", " = ", " != ", " <= ", " < "];

/// The heading and the sequent: on one line, on two, or with a line for each formula.
pub(super) fn theorem(heading: &str, sequent: &str) -> String {
    let mut page = Lines::starting(heading);
    if page.has_room(sequent, 1) || sequent.len() > LONGEST_BROKEN {
        return format!("{heading} {sequent}");
    }
    page.start_line(4);
    if page.has_room(sequent, 0) {
        return page.text + sequent;
    }
    let padded = format!(" {sequent} ");
    let (left, right) = padded.split_once(" |- ").expect("a sequent has a turnstile");
    if !left.is_empty() {
        page.push("   ");
        page.list(left.trim());
        page.start_line(4);
    }
    page.push("|-");
    if !right.is_empty() {
        page.push(" ");
        page.list(right.trim());
    }
    page.text
}

/// An indented line of a declaration, or an abbreviation.
pub(super) fn equation(line: &str) -> String {
    match line.split_once(" := ") {
        _ if line.len() > LONGEST_BROKEN => line.to_owned(),
        Some((left, right)) if line.chars().count() > WIDTH => {
            let mut page = Lines::starting(&format!("{left} :="));
            let indent = left.len() - left.trim_start().len() + 2;
            page.start_line(indent);
            page.formula(right, indent, 0);
            page.text
        }
        _ => line.to_owned(),
    }
}

struct Lines {
    text: String,
    column: usize,
}

impl Lines {
    fn starting(text: &str) -> Self {
        Lines { text: text.to_owned(), column: text.chars().count() }
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
    }

    fn start_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.column = 0;
        self.push(&" ".repeat(indent));
    }

    fn has_room(&self, text: &str, besides: usize) -> bool {
        self.column + text.chars().take(WIDTH + 1).count() + besides <= WIDTH
    }

    fn list(&mut self, formulas: &str) {
        let indent = self.column;
        for (at, formula) in outside_brackets(formulas, ", ").into_iter().enumerate() {
            if at > 0 {
                self.push(",");
                self.start_line(indent);
            }
            self.formula(formula, indent + 2, 1);
        }
    }

    /// Further lines get the indent, and the last keeps room for `after` more characters.
    fn formula(&mut self, text: &str, indent: usize, after: usize) {
        if self.has_room(text, after) || indent > DEEPEST {
            return self.fill(text, indent, after);
        }
        let mut body = text;
        while body.starts_with("forall ") || body.starts_with("exists ") {
            body = body.split_once(". ").map_or("", |(_, rest)| rest);
        }
        if body.len() < text.len() {
            self.fill(text[..text.len() - body.len()].trim_end(), indent, 0);
            self.start_line(indent);
            return self.formula(body, indent + 2, after);
        }
        for sign in SIGNS {
            let operands = outside_brackets(text, sign);
            if let [first, rest @ ..] = &operands[..]
                && !rest.is_empty()
            {
                self.formula(first, indent + 2, 0);
                for operand in rest {
                    self.start_line(indent);
                    self.push(sign.trim_start());
                    self.formula(operand, self.column + 2, after);
                }
                return;
            }
        }
        let bracketed = text.trim_start_matches('~');
        if bracketed.starts_with('(') && outside_brackets(text, " ").len() == 1 {
            let inside = text.len() - bracketed.len() + 1;
            self.push(&text[..inside]);
            self.formula(&text[inside..text.len() - 1], indent.max(self.column), after + 1);
            return self.push(")");
        }
        self.fill(text, indent, after);
    }

    fn fill(&mut self, text: &str, indent: usize, after: usize) {
        let mut words = text.split(' ').peekable();
        self.push(words.next().unwrap_or_default());
        while let Some(word) = words.next() {
            match self.has_room(word, 1 + if words.peek().is_none() { after } else { 0 }) {
                true => self.push(" "),
                false => self.start_line(indent.min(DEEPEST)),
            }
            self.push(word);
        }
    }
}

/// Splits at each separator that is in no brackets.
fn outside_brackets<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0isize);
    for (at, character) in text.char_indices() {
        depth += isize::from(character == '(') - isize::from(character == ')');
        if depth == 0 && at >= start && text[at..].starts_with(separator) {
            pieces.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    pieces.push(&text[start..]);
    pieces
}
