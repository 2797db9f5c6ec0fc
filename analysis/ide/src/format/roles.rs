//! Reads from the tree what each line of code is to the lines above it.

use cfa_hir::Unit;
use cfa_syntax::SyntaxKind::{self, *};
use cfa_syntax::ast::View;
use cfa_syntax::{Element, Leaf, Node, Origin};

use super::lines::{Line, Start, line_at};

/// The part that a line's first token plays. A block is an index in [`Roles::blocks`], and any other number is a line's.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Entry {
        block: usize,
        kind: Entry,
    },
    Closer {
        block: usize,
    },
    /// The statement that an `if` or a loop controls, without braces.
    Body {
        owner: usize,
    },
    /// An `else`, a `catch`, or a `{` on a line of its own.
    Clause {
        owner: usize,
    },
    /// The rest of a statement. `bracket` has the innermost open bracket, or is the statement's first line.
    Continuation {
        statement: usize,
        bracket: usize,
        may_be_flush: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Entry {
    Plain,
    Case,
    Label,
    /// An `if`, which may guard an exit, or a macro call, which may wrap statements.
    Guard,
}

pub struct Block {
    /// The line where the construct with these braces starts. The file's own block has none.
    pub owner: Option<usize>,
    /// The line of the `{`.
    pub opened: usize,
    pub kind: BlockKind,
    /// The first line that starts with a `case`.
    pub first_case: Option<usize>,
    /// The first line that starts with any other entry but a label.
    pub first_entry: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum BlockKind {
    Plain,
    /// The braces of `case 1: {`.
    OfCase,
    /// The braces of `extern "C"`. Like those of a `forall`, they may span most of a file.
    Linkage,
    Forall,
}

pub struct Roles {
    pub of_line: Vec<Option<Role>>,
    pub blocks: Vec<Block>,
}

pub const FILE: usize = 0;

pub fn assign(lines: &[Line], unit: &Unit<'_>) -> Roles {
    let roles = Roles { of_line: vec![None; lines.len()], blocks: Vec::new() };
    let mut walk = Walk { lines, unit, roles, line: None, pending: None };
    walk.open(None, 0, BlockKind::Plain);
    for item in unit.parse.root().node().children() {
        walk.entry(item, FILE, Context { statement: 0, bracket: 0, is_expression: false });
    }
    walk.roles
}

#[derive(Clone, Copy)]
struct Context {
    /// The first line of the innermost statement, declaration or element of a list.
    statement: usize,
    bracket: usize,
    /// A declaration's specifiers and name often stand each at the start of a line. An expression's parts do not.
    is_expression: bool,
}

struct Walk<'a> {
    lines: &'a [Line<'a>],
    unit: &'a Unit<'a>,
    roles: Roles,
    /// The line of the last leaf.
    line: Option<usize>,
    /// The role of the next leaf, which the outermost node that starts with it has chosen.
    pending: Option<Role>,
}

impl Walk<'_> {
    fn entry(&mut self, node: Node<'_>, block: usize, outer: Context) {
        let kind = match node.kind() {
            CaseStmt => Entry::Case,
            LabelledStmt => Entry::Label,
            IfStmt => Entry::Guard,
            _ if self.unit.source.call_of(node.first_leaf().start).is_some() => Entry::Guard,
            _ => Entry::Plain,
        };
        self.statement(node, Role::Entry { block, kind }, outer);
    }

    fn statement(&mut self, node: Node<'_>, role: Role, outer: Context) {
        self.pending.get_or_insert(role);
        let statement =
            self.line_of(node.first_leaf().start).map_or(outer.statement, |line| match self.lines[line].start {
                Start::InComment(first) | Start::InMacroCall { first, .. } => first,
                // A statement that starts in the midst of a continued line belongs under the start of the outer one.
                _ if self.line == Some(line) && self.continues(line) => outer.statement,
                _ => line,
            });
        let is_expression = matches!(node.kind(), ExprStmt | ReturnStmt);
        self.node(node, Some(role), Context { statement, bracket: statement, is_expression });
    }

    /// `role` is the node's own, if it is a statement.
    fn node(&mut self, node: Node<'_>, role: Option<Role>, outer: Context) {
        let (kind, owner) = (node.kind(), outer.statement);
        let mut context = Context { is_expression: outer.is_expression || is_expression(kind), ..outer };
        // Most statements fit one line, and then only their first leaf matters.
        if let Some(last) = node.tokens().last().and_then(|last| self.line_of(last))
            && (self.line == Some(last)
                || self.pending.is_some() && self.line_of(node.first_leaf().start) == Some(last))
        {
            return self.leaf(node.first_leaf(), context);
        }
        let (mut block, mut parentheses) = (None, 0);
        let mut elements = node.elements().peekable();
        while let Some(element) = elements.next() {
            match (element, block) {
                (Element::Leaf(leaf), Some(open)) => {
                    let is_closer = leaf.kind == RBrace;
                    let entry = Role::Entry { block: open, kind: Entry::Plain };
                    self.pending = Some(if is_closer { Role::Closer { block: open } } else { entry });
                    self.leaf(leaf, context);
                    block = block.filter(|_| !is_closer);
                }
                (Element::Node(child), Some(block)) => self.entry(child, block, context),
                (Element::Leaf(leaf), None) => {
                    let is_clause = match leaf.kind {
                        LBrace => !is_list(kind),
                        ElseKw | WhileKw => true,
                        _ => kind == WaitStmt && parentheses == 0,
                    };
                    if is_clause {
                        self.pending.get_or_insert(Role::Clause { owner });
                    }
                    parentheses += i32::from(leaf.kind == LParen) - i32::from(leaf.kind == RParen);
                    self.leaf(leaf, context);
                    let line = self.line.unwrap_or(0);
                    let mut is_last =
                        || elements.peek().and_then(|&next| self.line_of(first_leaf(next).start)) != Some(line);
                    match leaf.kind {
                        // A header is read after the text of its includer, whose braces do not count.
                        LBrace if self.line.is_none() => block = Some(FILE),
                        // A list that starts on the line of its `{` is aligned by its author.
                        LBrace if !is_list(kind) || is_last() => {
                            let is_inner = matches!(kind, InitializerList | ConstructExpr | DeclarationAssertion);
                            let owner = if is_inner && self.continues(line) { line } else { owner };
                            block = Some(self.open(Some(owner), line, block_kind(kind, role)));
                        }
                        LBrace | LParen | LBracket | AtBracket => context.bracket = line,
                        RBrace | RParen | RBracket => context.bracket = outer.bracket,
                        _ => {}
                    }
                }
                (Element::Node(child), None) if kind == WaitStmt && parentheses > 0 => {
                    let role = Role::Continuation { statement: owner, bracket: context.bracket, may_be_flush: true };
                    self.statement(child, role, context);
                }
                (Element::Node(child), None) => self.child(child, kind, role, context),
            }
        }
    }

    /// Walks a child that is not directly in braces.
    fn child(&mut self, child: Node<'_>, parent: SyntaxKind, role: Option<Role>, context: Context) {
        let (kind, owner) = (child.kind(), context.statement);
        let is_statement = (EmptyStmt..=AsmStmt).contains(&kind);
        match (parent, role) {
            (StatementExpr, _) => {
                let statement = if self.continues(context.bracket) { context.bracket } else { owner };
                self.node(child, None, Context { statement, ..context });
            }
            (CaseStmt, _) if kind == BlockStmt && self.line == self.line_of(child.first_leaf().start) => {
                self.node(child, role, context)
            }
            (CaseStmt | LabelledStmt, Some(Role::Entry { block, .. })) if is_statement => {
                self.entry(child, block, context)
            }
            (LabelledStmt, Some(role)) if is_statement => self.statement(child, role, context),
            (SwitchStmt, _) if kind == CaseStmt => {
                let block = self.open(Some(owner), owner, BlockKind::Plain);
                self.entry(child, block, context);
            }
            _ if matches!(kind, BlockStmt | Handler | Finally | WaitClause) => {
                self.statement(child, Role::Clause { owner }, context);
            }
            _ if is_statement => self.statement(child, Role::Body { owner }, context),
            _ => self.node(child, None, context),
        }
    }

    /// Gives the leaf's role to its line, if it comes first there.
    fn leaf(&mut self, leaf: Leaf, Context { statement, bracket, is_expression }: Context) {
        let pending = self.pending.take();
        let Some(line) = self.line_of(leaf.start).filter(|&line| self.line != Some(line)) else { return };
        let may_be_flush = !is_expression || matches!(leaf.kind, RParen | RBracket | RBrace | LBrace | Semicolon);
        let role = pending.unwrap_or(Role::Continuation { statement, bracket, may_be_flush });
        if let (Role::Entry { block, kind }, Start::Code) = (role, self.lines[line].start) {
            let block = &mut self.roles.blocks[block];
            match kind {
                Entry::Case => _ = block.first_case.get_or_insert(line),
                Entry::Plain | Entry::Guard => _ = block.first_entry.get_or_insert(line),
                Entry::Label => {}
            }
        }
        (self.line, self.roles.of_line[line]) = (Some(line), Some(role));
    }

    fn continues(&self, line: usize) -> bool {
        matches!(self.roles.of_line[line], Some(Role::Continuation { .. }))
    }

    /// The line of an expanded token. All that a macro call gives is on the line where the call starts. What another file
    /// gives is on none.
    fn line_of(&self, index: u32) -> Option<usize> {
        let (source, last) = (&self.unit.source, self.line.unwrap_or(0));
        let token = source.tokens.get(index as usize)?;
        let site = match token.origin {
            Origin::Source => token.site,
            Origin::Included => return None,
            Origin::MacroArgument | Origin::MacroBody => source.call_of(index).map_or(token.site, |call| call.site),
        };
        let offset = usize::from(site.range.start());
        let is_later = self.lines.get(last + 1).is_some_and(|next| offset >= next.offset);
        (site.file == self.unit.file).then(|| if is_later { line_at(self.lines, offset) } else { last })
    }

    fn open(&mut self, owner: Option<usize>, opened: usize, kind: BlockKind) -> usize {
        self.roles.blocks.push(Block { owner, opened, kind, first_case: None, first_entry: None });
        self.roles.blocks.len() - 1
    }
}

fn first_leaf(element: Element<'_>) -> Leaf {
    match element {
        Element::Node(node) => node.first_leaf(),
        Element::Leaf(leaf) => leaf,
    }
}

fn block_kind(kind: SyntaxKind, role: Option<Role>) -> BlockKind {
    match (kind, role) {
        (LinkageBlock, _) => BlockKind::Linkage,
        (SpecifierBlock, _) => BlockKind::Forall,
        (BlockStmt, Some(Role::Entry { kind: Entry::Case, .. })) => BlockKind::OfCase,
        _ => BlockKind::Plain,
    }
}

fn is_expression(kind: SyntaxKind) -> bool {
    (MissingExpr..=OmittedArgument).contains(&kind) || matches!(kind, Initialization | ParameterList | Condition)
}

/// Whether a node's braces hold a list, as opposed to statements or members.
fn is_list(kind: SyntaxKind) -> bool {
    !matches!(kind, BlockStmt | MemberList | LinkageBlock | SpecifierBlock | TraitDefinition)
}
