//! Which of a module's functions call which, and where their code lies.

use std::collections::BTreeMap;

use serde::Serialize;
use wasmparser::{
    ElementItems, ExternalKind, FunctionBody, KnownCustom, Name, Operator, Parser, Payload, Result,
    TypeRef,
};

/// Functions are known by their index, in which the imported ones come first.
#[derive(Default, Serialize)]
pub struct CallGraph {
    /// Those that the module defines.
    functions: BTreeMap<u32, Function>,
    names: BTreeMap<u32, String>,
    exports: BTreeMap<String, u32>,
    /// Those that can run without a direct call: through a table, or at the start.
    indirect: Vec<u32>,
    /// Where the last section ends that is not a custom one, such as the names.
    length: usize,
}

#[derive(Serialize)]
struct Function {
    /// The body's place in the module, in bytes.
    start: usize,
    end: usize,
    calls: Vec<u32>,
}

impl CallGraph {
    pub fn read(module: &[u8]) -> Result<Self> {
        let mut graph = Self::default();
        let mut next_index = 0;
        for payload in Parser::new(0).parse_all(module) {
            let payload = payload?;
            if let Some((1.., range)) = payload.as_section() {
                graph.length = range.end;
            }
            match payload {
                Payload::ImportSection(imports) => {
                    for import in imports.into_imports() {
                        if let TypeRef::Func(_) = import?.ty {
                            next_index += 1;
                        }
                    }
                }
                Payload::ExportSection(exports) => {
                    for export in exports {
                        let export = export?;
                        if export.kind == ExternalKind::Func {
                            graph.exports.insert(export.name.into(), export.index);
                        }
                    }
                }
                Payload::StartSection { func, .. } => graph.indirect.push(func),
                Payload::ElementSection(elements) => {
                    for element in elements {
                        if let ElementItems::Functions(indices) = element?.items {
                            for index in indices {
                                graph.indirect.push(index?);
                            }
                        }
                    }
                }
                Payload::CodeSectionEntry(body) => {
                    graph.functions.insert(next_index, Function::read(&body)?);
                    next_index += 1;
                }
                Payload::CustomSection(section) => graph.read_names(section.as_known())?,
                _ => {}
            }
        }
        Ok(graph)
    }

    fn read_names(&mut self, section: KnownCustom) -> Result<()> {
        let KnownCustom::Name(subsections) = section else {
            return Ok(());
        };
        for subsection in subsections {
            if let Name::Function(namings) = subsection? {
                for naming in namings {
                    let naming = naming?;
                    self.names.insert(naming.index, naming.name.into());
                }
            }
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
            start: body.range().start,
            end: body.range().end,
            calls,
        })
    }
}
