//! Types and declarations as a Cforall programmer writes them.

use std::fmt;

use cfa_hir::{Basic, Quals, TypeParameterKind};
use cfa_syntax::{Symbol, sym};

use crate::{AssertionSource, BinderData, Length, Param, Signature, TagData, Ty, TyKind};

/// A type can double in size with each typedef, so its text is cut off after this many parts.
const PART_LIMIT: usize = 200;

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&declaration_text(*self, "", &[]))
    }
}

impl fmt::Display for TagData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) => name.fmt(f),
            None => write!(f, "{} {{ ... }}", self.kind.keyword()),
        }
    }
}

impl fmt::Display for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name;
        match self.kind {
            TypeParameterKind::Object => write!(f, "{name}"),
            TypeParameterKind::Data => write!(f, "{name} &"),
            TypeParameterKind::Sized => write!(f, "{name} *"),
            TypeParameterKind::Function => write!(f, "ftype {name}"),
            TypeParameterKind::Pack => write!(f, "{name} ..."),
            TypeParameterKind::Dimension => write!(f, "[{name}]"),
        }
    }
}

impl fmt::Display for BinderData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Writer::default().binder(self))
    }
}

/// The text that declares `name` with this type, and with these names for a function's parameters.
pub fn declaration_text(ty: Ty, name: &str, parameter_names: &[Option<Symbol>]) -> String {
    Writer::default().declaration(ty, name.to_owned(), parameter_names)
}

/// The text of a type argument. A dimension shows as its number.
pub fn argument_text(ty: Ty) -> String {
    Writer::default().argument(ty)
}

#[derive(Default)]
struct Writer {
    parts: usize,
}

impl Writer {
    fn declaration(&mut self, ty: Ty, declarator: String, names: &[Option<Symbol>]) -> String {
        let text = self.declarator(ty, declarator, names);
        match ty.signature().and_then(|signature| signature.binder) {
            Some(binder) if ty.alias().is_none() => format!("{} {text}", self.binder(&binder)),
            _ => text,
        }
    }

    /// Builds a declarator from the name outwards, as C reads it.
    fn declarator(&mut self, ty: Ty, inner: String, names: &[Option<Symbol>]) -> String {
        self.parts += 1;
        if self.parts > PART_LIMIT {
            return spaced(["...", &inner]);
        }
        if let Some(alias) = ty.alias() {
            return spaced([&keywords(ty.quals().without(alias.quals)), alias.name.as_str(), &inner]);
        }
        let specifier = match ty.kind() {
            TyKind::Pointer(target) | TyKind::Reference(target) => {
                let mark = if ty.is_reference() { "&" } else { "*" };
                let tight = ty.quals().is_empty() && inner.starts_with(mark);
                let inner =
                    if tight { format!("{mark}{inner}") } else { spaced([mark, &keywords(ty.quals()), &inner]) };
                let binds_tighter = matches!(target.kind(), TyKind::Array(..) | TyKind::Function(_));
                let inner = if binds_tighter && target.alias().is_none() { format!("({inner})") } else { inner };
                return self.declarator(*target, inner, names);
            }
            TyKind::Array(element, length) => {
                let length = self.length(*length);
                return self.declarator(*element, format!("{inner}[{length}]"), &[]);
            }
            TyKind::Function(signature) => {
                let parameters = self.parameters(signature, names);
                return self.declarator(signature.result, format!("{inner}{parameters}"), &[]);
            }
            TyKind::Unknown => "?".to_owned(),
            TyKind::Void => "void".to_owned(),
            // The compiler includes <stdbool.h> in every program, and `bool` is what programs write.
            TyKind::Basic(Basic::Bool) => "bool".to_owned(),
            TyKind::Basic(basic) => basic.spelling().to_owned(),
            TyKind::Zero => "zero_t".to_owned(),
            TyKind::One => "one_t".to_owned(),
            TyKind::VaList => "va_list".to_owned(),
            TyKind::Tuple(elements) if elements.is_empty() => "[]".to_owned(),
            TyKind::Tuple(elements) => format!("[ {} ]", self.arguments(elements)),
            TyKind::Aggregate(..) if let Some(arguments) = library_array(ty) => {
                format!("array( {} )", self.arguments(&arguments))
            }
            TyKind::Aggregate(tag, arguments) if !arguments.is_empty() => {
                format!("{tag}( {} )", self.arguments(arguments))
            }
            TyKind::Aggregate(tag, _) | TyKind::Enum(tag) => tag.to_string(),
            TyKind::Parameter(param) | TyKind::Variable(_, param) => param.name.to_string(),
        };
        let gap = if inner.is_empty() || inner.starts_with('[') { "" } else { " " };
        format!("{}{gap}{inner}", spaced([keywords(ty.quals()).as_str(), &specifier]))
    }

    fn parameters(&mut self, signature: &Signature, names: &[Option<Symbol>]) -> String {
        let mut list = Vec::new();
        for (at, &parameter) in signature.parameters.iter().enumerate() {
            let name = names.get(at).copied().flatten().map_or("", Symbol::as_str);
            list.push(self.declaration(parameter, name.to_owned(), &[]));
        }
        match (list.is_empty(), signature.variadic) {
            (true, true) => "( ... )".to_owned(),
            (true, false) => "()".to_owned(),
            (false, true) => format!("( {}, ... )", list.join(", ")),
            (false, false) => format!("( {} )", list.join(", ")),
        }
    }

    fn arguments(&mut self, types: &[Ty]) -> String {
        types.iter().map(|&ty| self.argument(ty)).collect::<Vec<_>>().join(", ")
    }

    fn argument(&mut self, ty: Ty) -> String {
        match ty.kind() {
            TyKind::Array(element, length) if *element == Ty::basic(Basic::Char) && *length != Length::Unspecified => {
                self.length(*length)
            }
            _ => self.declaration(ty, String::new(), &[]),
        }
    }

    fn length(&mut self, length: Length) -> String {
        match length {
            Length::Unspecified => String::new(),
            Length::Known(length) => length.to_string(),
            Length::Named(name) => name.to_string(),
            Length::SizeOf(ty) if ty.is_dimension() => self.argument(ty),
            Length::SizeOf(ty) => format!("sizeof( {} )", self.argument(ty)),
            Length::Variable | Length::Unique(_) => "*".to_owned(),
        }
    }

    fn binder(&mut self, binder: &BinderData) -> String {
        let mut clauses = vec![binder.params.iter().map(Param::to_string).collect::<Vec<_>>().join(", ")];
        for (name, arguments) in &binder.traits {
            clauses.push(format!("| {name}( {} )", self.arguments(arguments)));
        }
        let written = binder.assertions.iter().rev().filter(|assertion| assertion.source == AssertionSource::Written);
        let written: Vec<_> = written.map(|it| self.declaration(it.ty, it.name.to_string(), &[]) + ";").collect();
        if !written.is_empty() {
            clauses.push(format!("| {{ {} }}", written.join(" ")));
        }
        format!("forall( {} )", spaced(clauses.iter().map(String::as_str)))
    }
}

/// The element and dimensions that array.hfa's `array( T, 3, 4 )` was given. Nobody writes the `arpk` that it makes.
fn library_array(ty: Ty) -> Option<Vec<Ty>> {
    let TyKind::Aggregate(tag, arguments) = ty.kind() else { return None };
    let &[length, stride, element, innermost] = &arguments[..] else { return None };
    if tag.name != Some(sym!("arpk")) || stride != element {
        return None;
    }
    let mut arguments = if element == innermost { vec![element] } else { library_array(element)? };
    arguments.insert(1, length);
    Some(arguments)
}

fn keywords(quals: Quals) -> String {
    spaced(quals.keywords())
}

fn spaced<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
