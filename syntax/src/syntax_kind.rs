//! The kinds of a tree's leaves and nodes, and the spellings of the keywords.

use std::sync::LazyLock;

use crate::{Symbol, TriviaKind};

macro_rules! syntax_kinds {
    (
        punctuation { $($punct:ident)* }
        joined { $($joined:ident)* }
        keywords { $($keyword:ident = $($spelling:literal)+,)* }
        others { $($other:ident)* }
    ) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
        #[repr(u16)]
        pub enum SyntaxKind {
            $($punct,)* $($joined,)* $($keyword,)* $($other,)*
        }

        const ALL: &[SyntaxKind] = &[
            $(SyntaxKind::$punct,)* $(SyntaxKind::$joined,)* $(SyntaxKind::$keyword,)* $(SyntaxKind::$other,)*
        ];

        const KEYWORDS: &[(&str, SyntaxKind)] = &[$($(($spelling, SyntaxKind::$keyword),)+)*];

        impl SyntaxKind {
            pub fn is_keyword(self) -> bool {
                matches!(self, $(SyntaxKind::$keyword)|*)
            }
        }

        impl From<crate::Punct> for SyntaxKind {
            fn from(punct: crate::Punct) -> SyntaxKind {
                match punct {
                    $(crate::Punct::$punct => SyntaxKind::$punct,)*
                }
            }
        }
    };
}

syntax_kinds! {
    punctuation {
        LParen RParen LBracket RBracket LBrace RBrace
        Dot Ellipsis Arrow Comma Semicolon Colon Question At Backquote Backslash Hash HashHash
        Plus Minus Star Slash Percent Amp Pipe Caret Tilde Bang Shl Shr
        PlusPlus MinusMinus AmpAmp PipePipe Lt Gt LtEq GtEq EqEq BangEq
        Eq PlusEq MinusEq StarEq SlashEq PercentEq AmpEq PipeEq CaretEq ShlEq ShrEq
    }
    joined {
        AtEq AtBracket BackslashEq
        // `+~`, `~=` or `+~=`, `-~`, `-~=`, `~==` or `-~==`, `~!=` or `-~!=`.
        RangeUp RangeUpInclusive RangeDown RangeDownInclusive RangeEqual RangeNotEqual
        // A whole `[[ ... ]]`.
        StandardAttribute
    }
    keywords {
        VoidKw = "void",
        BoolKw = "_Bool",
        CharKw = "char",
        IntKw = "int",
        Int128Kw = "int128" "__int128" "__int128_t",
        Uint128Kw = "__uint128_t",
        FloatKw = "float",
        DoubleKw = "double",
        Float80Kw = "float80" "__float80",
        GnuFloat128Kw = "float128" "__float128",
        Float16Kw = "_Float16",
        Float32Kw = "_Float32",
        Float32xKw = "_Float32x",
        Float64Kw = "_Float64",
        Float64xKw = "_Float64x",
        Float128Kw = "_Float128",
        Float128xKw = "_Float128x",
        DecimalKw = "_Decimal32" "_Decimal64" "_Decimal128",
        VaListKw = "__builtin_va_list",
        AutoTypeKw = "__auto_type",
        ZeroKw = "zero_t",
        OneKw = "one_t",
        ComplexKw = "_Complex" "__complex" "__complex__",
        ImaginaryKw = "_Imaginary" "__imag" "__imag__",
        SignedKw = "signed" "__signed" "__signed__",
        UnsignedKw = "unsigned",
        ShortKw = "short",
        LongKw = "long",

        ConstKw = "const" "__const" "__const__",
        VolatileKw = "volatile" "__volatile" "__volatile__",
        RestrictKw = "restrict" "__restrict" "__restrict__",
        AtomicKw = "_Atomic",

        TypedefKw = "typedef",
        ExternKw = "extern",
        StaticKw = "static",
        AutoKw = "auto",
        RegisterKw = "register",
        ThreadLocalKw = "__thread" "_Thread_local" "thread_local",
        InlineKw = "inline" "__inline" "__inline__",
        NoreturnKw = "_Noreturn",
        FortranKw = "fortran",

        StructKw = "struct",
        UnionKw = "union",
        ExceptionKw = "exception",
        GeneratorKw = "generator",
        CoroutineKw = "coroutine",
        MonitorKw = "monitor",
        ThreadKw = "thread",

        AlignasKw = "alignas" "_Alignas",
        AlignofKw = "alignof" "_Alignof" "__alignof" "__alignof__",
        AsmKw = "asm" "__asm" "__asm__",
        AttributeKw = "__attribute__" "__attribute",
        BreakKw = "break",
        CaseKw = "case",
        ContinueKw = "continue",
        DefaultKw = "default",
        DoKw = "do",
        ElseKw = "else",
        EnumKw = "enum",
        ExtensionKw = "__extension__",
        ForKw = "for",
        GenericKw = "_Generic",
        GotoKw = "goto",
        IfKw = "if",
        LabelKw = "__label__",
        OffsetofKw = "__builtin_offsetof",
        ReturnKw = "return",
        SizeofKw = "sizeof",
        StaticAssertKw = "static_assert" "_Static_assert",
        SwitchKw = "switch",
        TypeofKw = "typeof" "__typeof" "__typeof__",
        VaArgKw = "__builtin_va_arg",
        WhileKw = "while",

        BasetypeofKw = "basetypeof",
        ChooseKw = "choose",
        CoforKw = "cofor",
        CorunKw = "corun",
        CountofKw = "countof",
        DtypeKw = "dtype",
        FallthroughKw = "fallthrough",
        ForallKw = "forall",
        FtypeKw = "ftype",
        MutexKw = "mutex",
        OtypeKw = "otype",
        // The compiler keeps these for features that it does not have yet.
        ReservedKw = "coerce" "disable" "enable" "typeid",
        SuspendKw = "suspend",
        ThrowKw = "throw",
        ThrowResumeKw = "throwResume" "report",
        TraitKw = "trait",
        TryKw = "try",
        TtypeKw = "ttype",
        VirtualKw = "virtual",
        VtableKw = "vtable",
        WaitforKw = "waitfor",
        WaituntilKw = "waituntil",
        WhenKw = "when",
        WithKw = "with",
    }
    others {
        // Leaves. An operator's name and a backquoted keyword are identifiers.
        Identifier Number Character StringLiteral Header Invalid Eof
        Whitespace Comment Directive Skipped MacroCall

        Root Error Name Attribute
        HeaderItem LinkageBlock SpecifierBlock
        Declaration TraitDefinition StaticAssert InitDeclarator OldStyleParameters FunctionBody WithClause
        Deletion Initialization BitWidth InitializerList Designation
        MemberDesignator IndexDesignator
        Specifiers ResultByReference Forall TypeParameter TraitAssertion DeclarationAssertion
        TypeName NamedType QualifiedType TypeArguments AggregateType MemberList EnumType EnumBase Enumerator
        TypeofType VtableType PointerType ArrayType TupleType FunctionType ProposalType
        Declarator Pointer Dimension ParameterList Parameter OldStyleNames

        MissingExpr NameExpr QualifiedExpr LiteralExpr ParenExpr TupleExpr StatementExpr GenericExpr
        CallExpr IndexExpr ConstructExpr DestructExpr BackquoteCallExpr MemberExpr PostfixExpr PrefixExpr
        CastExpr KeywordCastExpr CompoundLiteralExpr MeasureExpr OffsetofExpr VaArgExpr
        BinaryExpr ConditionalExpr OmittedArgument
        Association MemberPath MemberTuple

        EmptyStmt ExprStmt BlockStmt LabelledStmt LocalLabelsStmt IfStmt SwitchStmt CaseStmt WhileStmt DoStmt ForStmt
        JumpStmt ReturnStmt WithStmt MutexStmt SuspendStmt ThrowStmt TryStmt WaitStmt CorunStmt AsmStmt
        Condition CaseValue Handler Finally WaitClause WhenGuard
        ClassicControl RangeControl EnumControl LoopStart LoopTest LoopStep RangeLow RangeHigh
    }
}

impl From<TriviaKind> for SyntaxKind {
    fn from(kind: TriviaKind) -> SyntaxKind {
        match kind {
            TriviaKind::Whitespace => SyntaxKind::Whitespace,
            TriviaKind::Comment => SyntaxKind::Comment,
            TriviaKind::Directive => SyntaxKind::Directive,
            TriviaKind::Skipped => SyntaxKind::Skipped,
            TriviaKind::MacroCall => SyntaxKind::MacroCall,
        }
    }
}

impl SyntaxKind {
    #[inline]
    pub(crate) fn from_raw(raw: u16) -> SyntaxKind {
        ALL.get(usize::from(raw)).copied().unwrap_or(SyntaxKind::Error)
    }

    /// A keyword's kind, or else [`SyntaxKind::Identifier`].
    pub fn of_word(word: Symbol) -> SyntaxKind {
        static BY_SYMBOL: LazyLock<Vec<SyntaxKind>> = LazyLock::new(|| {
            let mut table = Vec::new();
            for &(spelling, kind) in KEYWORDS {
                let index = Symbol::new(spelling).index();
                table.resize(table.len().max(index + 1), SyntaxKind::Identifier);
                table[index] = kind;
            }
            table
        });
        BY_SYMBOL.get(word.index()).copied().unwrap_or(SyntaxKind::Identifier)
    }

    /// Whether this is the kind of a leaf that the parser does not see.
    #[inline]
    pub fn is_trivia(self) -> bool {
        (SyntaxKind::Whitespace..=SyntaxKind::MacroCall).contains(&self)
    }

    /// Whether this keyword names a type or a part of one, as `int`, `unsigned` and `zero_t` do.
    pub fn is_basic_type(self) -> bool {
        (SyntaxKind::VoidKw..=SyntaxKind::LongKw).contains(&self)
    }

    pub fn is_qualifier(self) -> bool {
        (SyntaxKind::ConstKw..=SyntaxKind::AtomicKw).contains(&self)
    }

    /// Whether this is a storage class, `typedef` or a function specifier such as `inline`.
    pub fn is_storage_class(self) -> bool {
        (SyntaxKind::TypedefKw..=SyntaxKind::FortranKw).contains(&self)
    }

    pub fn is_aggregate_keyword(self) -> bool {
        (SyntaxKind::StructKw..=SyntaxKind::ThreadKw).contains(&self)
    }

    /// Whether this keyword is an ordinary name in C.
    pub(crate) fn is_cforall_keyword(self) -> bool {
        (SyntaxKind::ExceptionKw..=SyntaxKind::ThreadKw).contains(&self)
            || (SyntaxKind::BasetypeofKw..=SyntaxKind::WithKw).contains(&self)
    }

    pub(crate) fn is_pointer_operator(self) -> bool {
        matches!(self, SyntaxKind::Star | SyntaxKind::Amp | SyntaxKind::AmpAmp)
    }

    pub fn is_range_operator(self) -> bool {
        self == SyntaxKind::Tilde || (SyntaxKind::RangeUp..=SyntaxKind::RangeNotEqual).contains(&self)
    }
}
