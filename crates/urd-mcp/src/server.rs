//! Speaks the protocol on standard input and output.

use std::{
    io,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use rmcp::{
    ErrorData, RoleServer, ServerHandler, ServiceExt,
    model::{
        CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, Implementation,
        ListToolsResult, PaginatedRequestParams, ServerCapabilities, ServerConfig, ToolAnnotations,
    },
    service::{RequestContext, ServerInitializeError},
};

use crate::{
    session::{FindProject, Session},
    tools::{self, Tool},
};

const INSTRUCTIONS: &str = "\
These tools answer questions about one interactive story, which is written in Urd in .urd.md files. \
Each answer is for the files as they are on the disk at that moment, so save an edit and ask again. No tool writes a file. \
Paths count from the entry file's directory, which an answer gives as 'base'. Lines and columns count from 1, columns in bytes of UTF-8, \
and a span ends just before its 'end_col'. The spans of edits that come together all refer to the text before any of them. \
A list comes in pages: if it has a 'next_offset', ask again with that as 'offset'.";

/// Deeply nested stories need as much stack as they get on a program's main thread.
const STACK_SIZE: usize = 8 << 20;

/// Serves one client, until it closes its end.
pub fn run_stdio(find_project: FindProject) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(STACK_SIZE)
        .build()?;
    let server = Server {
        tools: tools::all().into_iter().map(Arc::new).collect(),
        session: Arc::new(Mutex::new(Session::new(find_project))),
    };
    let outcome = runtime.block_on(async {
        match server.serve(rmcp::transport::stdio()).await {
            Ok(running) => running.waiting().await.map(drop).map_err(io::Error::other),
            Err(ServerInitializeError::ConnectionClosed(_)) => Ok(()),
            Err(error) => Err(io::Error::other(error)),
        }
    });
    // Nobody waits any more for a search that is still running.
    runtime.shutdown_background();
    outcome
}

struct Server {
    tools: Vec<Arc<Tool>>,
    /// Calls take turns, since each one reads the files again.
    session: Arc<Mutex<Session>>,
}

impl ServerHandler for Server {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new("urd", env!("CARGO_PKG_VERSION")))
            .with_instructions(INSTRUCTIONS)
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListToolsResult, ErrorData> {
        let describe = |tool: &Arc<Tool>| {
            rmcp::model::Tool::new(tool.name, tool.description, tool.schema.clone())
                .with_annotations(ToolAnnotations::new().read_only(true).open_world(false))
        };
        Ok(ListToolsResult::with_all_items(self.tools.iter().map(describe).collect()))
    }

    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        context: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let Some(tool) = self.tools.iter().find(|tool| tool.name == request.name).cloned() else {
            return Err(ErrorData::invalid_params(
                format!("There is no tool '{}'.", request.name),
                None,
            ));
        };
        let session = self.session.clone();
        let stop = Arc::new(AtomicBool::new(false));
        let stop_of_work = stop.clone();
        // A tool may take seconds, so it has a thread of its own, and this one goes on reading messages.
        let work = tokio::task::spawn_blocking(move || {
            let mut session = session.lock().unwrap_or_else(PoisonError::into_inner);
            tool.run(&mut session, request.arguments.unwrap_or_default(), &stop_of_work)
        });
        let result = match context.ct.run_until_cancelled(work).await {
            Some(Ok(Ok(answer))) => CallToolResult::structured(answer),
            Some(Ok(Err(why))) => CallToolResult::error(vec![ContentBlock::text(why)]),
            Some(Err(_)) => {
                return Err(ErrorData::internal_error("The server failed on this call.", None));
            }
            None => {
                stop.store(true, Ordering::Relaxed);
                CallToolResult::error(vec![ContentBlock::text("The call was cancelled.")])
            }
        };
        Ok(result.into())
    }
}
