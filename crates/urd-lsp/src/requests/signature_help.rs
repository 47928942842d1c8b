//! `textDocument/signatureHelp`

use lsp_types::{
    ParameterInformation, ParameterLabel, SignatureHelp, SignatureHelpParams, SignatureInformation,
};
use urd_workspace::{CueSignature, cue_signature};

use crate::state::State;

pub(super) fn handle(state: &State, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let (file, offset) = state.file_at(&params.text_document_position_params)?;
    let CueSignature { name, parameters, active, has_brackets } =
        cue_signature(&file.document, offset)?;
    if parameters.is_empty() {
        return None;
    }
    let list = parameters.join(", ");
    let label = if has_brackets { format!("{name}({list})") } else { format!("{name} {list}") };
    let described =
        |text| ParameterInformation { label: ParameterLabel::Simple(text), documentation: None };
    let signature = SignatureInformation {
        label,
        documentation: None,
        parameters: Some(parameters.into_iter().map(described).collect()),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    })
}
