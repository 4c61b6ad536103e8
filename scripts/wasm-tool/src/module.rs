//! What the split needs to know of one WebAssembly file.

use std::collections::BTreeMap;
use std::ops::Range;

use wasmparser::{
    DataKind, ExternalKind, FunctionBody, KnownCustom, Linking, Name, Operator, Parser, Payload,
    RelocationEntry, RelocationType, Result, SymbolInfo, TypeRef,
};

/// Functions are known by their index, in which the imported ones come first. Places are offsets
/// in the file.
#[derive(Default)]
pub struct Module<'a> {
    /// Those that the module defines.
    pub functions: BTreeMap<u32, Function>,
    /// Demangled.
    pub names: BTreeMap<u32, String>,
    pub exports: BTreeMap<String, u32>,
    pub start: Option<u32>,
    /// Each data segment's address in memory, and its place.
    pub segments: Vec<(usize, Range<usize>)>,
    /// Where the last section ends that is not a custom one, such as the names.
    pub length: usize,
    /// Only the linker's own output has these two, and only with `--emit-relocs`.
    pub symbols: Vec<SymbolInfo<'a>>,
    /// Each place that refers to a symbol other than by a call, with that symbol's index.
    pub references: Vec<(usize, usize)>,
}

pub struct Function {
    pub place: Range<usize>,
    pub calls: Vec<u32>,
}

impl<'a> Module<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut module = Self::default();
        let (mut next_index, mut section_starts) = (0, Vec::new());
        for payload in Parser::new(0).parse_all(bytes) {
            let payload = payload?;
            if let Some((id, range)) = payload.as_section() {
                section_starts.push(range.start);
                if id != 0 {
                    module.length = range.end;
                }
            }
            match payload {
                Payload::ImportSection(imports) => {
                    for import in imports.into_imports() {
                        next_index += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                    }
                }
                Payload::ExportSection(exports) => {
                    for export in exports {
                        let export = export?;
                        if export.kind == ExternalKind::Func {
                            module.exports.insert(export.name.into(), export.index);
                        }
                    }
                }
                Payload::StartSection { func, .. } => module.start = Some(func),
                Payload::CodeSectionEntry(body) => {
                    module.functions.insert(next_index, Function::read(&body)?);
                    next_index += 1;
                }
                Payload::DataSection(segments) => {
                    for segment in segments {
                        let segment = segment?;
                        let DataKind::Active { offset_expr, .. } = segment.kind else {
                            panic!("a module without threads has only active segments");
                        };
                        let Operator::I32Const { value } =
                            offset_expr.get_operators_reader().read()?
                        else {
                            panic!("a linked module's segments have fixed addresses");
                        };
                        let end = segment.range.end;
                        module
                            .segments
                            .push((value as usize, end - segment.data.len()..end));
                    }
                }
                Payload::CustomSection(section) => {
                    module.read_custom(section.as_known(), &section_starts)?
                }
                _ => {}
            }
        }
        Ok(module)
    }

    /// The format is that of <https://github.com/WebAssembly/tool-conventions/blob/main/Linking.md>.
    fn read_custom(&mut self, section: KnownCustom<'a>, section_starts: &[usize]) -> Result<()> {
        match section {
            KnownCustom::Name(subsections) => {
                for subsection in subsections {
                    let Name::Function(namings) = subsection? else {
                        continue;
                    };
                    for naming in namings {
                        let naming = naming?;
                        self.names.insert(
                            naming.index,
                            rustc_demangle::demangle(naming.name).to_string(),
                        );
                    }
                }
            }
            KnownCustom::Linking(subsections) => {
                for subsection in subsections {
                    if let Linking::SymbolTable(symbols) = subsection? {
                        self.symbols = symbols.into_iter().collect::<Result<_>>()?;
                    }
                }
            }
            KnownCustom::Reloc(relocations) => {
                let start = section_starts.get(relocations.section_index() as usize);
                for entry in relocations.entries() {
                    let RelocationEntry {
                        ty, offset, index, ..
                    } = entry?;
                    let is_call = matches!(
                        ty,
                        RelocationType::FunctionIndexLeb | RelocationType::TypeIndexLeb
                    );
                    if let Some(start) = start.filter(|_| !is_call) {
                        self.references
                            .push((start + offset as usize, index as usize));
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}

impl Function {
    fn read(body: &FunctionBody) -> Result<Self> {
        let mut calls = Vec::new();
        for operator in body.get_operators_reader()? {
            if let Operator::Call { function_index }
            | Operator::ReturnCall { function_index }
            | Operator::RefFunc { function_index } = operator?
            {
                calls.push(function_index);
            }
        }
        Ok(Self {
            place: body.range(),
            calls,
        })
    }
}
