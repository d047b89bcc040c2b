//! SMT-LIB's functions, evaluated straight from their text. It shares no code with the reader.

use std::collections::HashMap;

#[derive(Clone, Debug)]
enum Text {
    Word(String),
    List(Vec<Text>),
}

impl Text {
    fn word(&self) -> &str {
        if let Text::Word(word) = self { word } else { "" }
    }

    fn items(&self) -> &[Text] {
        if let Text::List(items) = self { items } else { &[] }
    }
}

/// A number, or a boolean as 0 or 1, for each variable.
type Values = HashMap<String, u64>;

pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) variables: Vec<(String, String)>,
    body: Text,
}

#[derive(Default)]
pub(crate) struct Program {
    zero: String,
    successor: String,
    selector: String,
    pub(crate) functions: Vec<Function>,
}

fn parse(source: &str) -> Vec<Text> {
    let lines = source.lines().map(|line| line.split(';').next().unwrap());
    let spaced = lines.collect::<Vec<_>>().join(" ").replace('(', " ( ").replace(')', " ) ");
    let mut open = vec![Vec::new()];
    for token in spaced.split_whitespace() {
        let done = match token {
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" => Text::List(open.pop().unwrap()),
            word => Text::Word(word.trim_matches('|').to_owned()),
        };
        open.last_mut().unwrap().push(done);
    }
    open.remove(0)
}

impl Program {
    pub(crate) fn new(source: &str) -> Self {
        let mut program = Program::default();
        for command in parse(source) {
            match (command.items()[0].word(), &command.items()[1..]) {
                ("declare-datatype", [_, constructors]) => {
                    let [zero, successor] = constructors.items() else { panic!("{command:?}") };
                    program.zero = zero.items()[0].word().to_owned();
                    program.successor = successor.items()[0].word().to_owned();
                    program.selector = successor.items()[1].items()[0].word().to_owned();
                }
                ("define-fun" | "define-fun-rec", parts) => program.add(parts, &parts[3]),
                ("define-funs-rec", [heads, bodies]) => {
                    let pairs = heads.items().iter().zip(bodies.items());
                    pairs.for_each(|(head, body)| program.add(head.items(), body));
                }
                _ => {}
            }
        }
        program
    }

    fn add(&mut self, head: &[Text], body: &Text) {
        let pair = |pair: &Text| (pair.items()[0].word().into(), pair.items()[1].word().into());
        let variables = head[1].items().iter().map(pair).collect();
        self.functions.push(Function {
            name: head[0].word().into(),
            variables,
            body: body.clone(),
        });
    }

    pub(crate) fn call(&self, name: &str, arguments: &[u64]) -> u64 {
        let function = self.functions.iter().find(|function| function.name == name).expect(name);
        let names = function.variables.iter().map(|variable| variable.0.clone());
        self.value(&function.body, &names.zip(arguments.iter().copied()).collect())
    }

    fn value(&self, term: &Text, values: &Values) -> u64 {
        let [head, rest @ ..] = term.items() else {
            return match term.word() {
                word if values.contains_key(word) => values[word],
                "true" => 1,
                word if word == "false" || word == self.zero => 0,
                word => self.call(word, &[]),
            };
        };
        let at = |place: usize| self.value(&rest[place], values);
        match head.word() {
            "" => u64::from((at(0) == 0) == (head.items()[2].word() == self.zero)),
            "ite" => at(if at(0) == 1 { 1 } else { 2 }),
            "not" => 1 - at(0),
            "and" => u64::from((0..rest.len()).all(|place| at(place) == 1)),
            "or" => u64::from((0..rest.len()).any(|place| at(place) == 1)),
            "=>" => u64::from(at(0) == 0 || at(1) == 1),
            "=" => u64::from(at(0) == at(1)),
            "distinct" | "xor" => u64::from(at(0) != at(1)),
            "let" => {
                let bound = rest[0].items().iter().map(Text::items);
                let bound = bound.map(|pair| (pair[0].word().into(), self.value(&pair[1], values)));
                self.value(&rest[1], &values.clone().into_iter().chain(bound).collect())
            }
            "match" => self.first_case(at(0), rest[1].items(), values.clone()),
            word if word == self.successor => at(0) + 1,
            word if word == self.selector => at(0) - 1,
            word => self.call(word, &Vec::from_iter((0..rest.len()).map(at))),
        }
    }

    fn first_case(&self, number: u64, cases: &[Text], mut values: Values) -> u64 {
        for case in cases {
            match &case.items()[0] {
                Text::Word(word) if *word == self.zero && number > 0 => continue,
                Text::Word(word) if *word == self.zero => {}
                Text::Word(name) => _ = values.insert(name.clone(), number),
                Text::List(_) if number == 0 => continue,
                Text::List(pattern) => _ = values.insert(pattern[1].word().into(), number - 1),
            }
            return self.value(&case.items()[1], &values);
        }
        panic!("no case takes {number}")
    }
}
