//! A blocking JSON-RPC client on the server's standard streams.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only a hung server takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    process: Child,
    inbox: Receiver<(Value, Instant)>,
    /// When the last message that was waited for had been read, and was yet to be parsed.
    pub last_arrival: Instant,
    next_id: u64,
    /// Messages that have come and that no test has asked for yet.
    pub unread: VecDeque<Value>,
    /// The answers to `workspace/configuration`, by scope; `""` is for every other scope.
    pub configuration: Value,
    /// What the server answered to `initialize`.
    pub offered: Value,
}

impl Client {
    pub fn spawn(mut command: Command) -> Client {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        thread::spawn(move || while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {});
        Client {
            process,
            inbox,
            last_arrival: Instant::now(),
            next_id: 0,
            unread: VecDeque::new(),
            configuration: Value::Null,
            offered: Value::Null,
        }
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Sends a request without waiting, and returns its id.
    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        self.next_id += 1;
        self.send_body(
            &json!({ "jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params }).to_string(),
        );
        self.next_id
    }

    pub fn response(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    /// The result of a request that must succeed.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut response = self.response(id);
        assert!(response.get("result").is_some(), "{method}: {response}");
        response["result"].take()
    }

    /// The error code of a request that must fail.
    pub fn refusal(&mut self, method: &str, params: Value) -> i64 {
        let id = self.send(method, params);
        let response = self.response(id);
        response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{method}: {response}"))
    }

    /// The parameters of the server's next request or notification with this method.
    pub fn next(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.unread.iter().position(&wanted) {
            return self.unread.remove(at).unwrap();
        }
        loop {
            let (message, arrival) =
                self.inbox.recv_timeout(PATIENCE).unwrap_or_else(|it| panic!("{it}; unread: {:?}", self.unread));
            self.last_arrival = arrival;
            if message["method"].is_string() && !message["id"].is_null() {
                self.answer(&message);
            }
            if wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    fn answer(&mut self, request: &Value) {
        let section = |item: &Value| {
            self.configuration.get(item["scopeUri"].as_str().unwrap_or("")).unwrap_or(&self.configuration[""]).clone()
        };
        let result = match request["method"].as_str() {
            Some("workspace/configuration") => {
                request["params"]["items"].as_array().unwrap().iter().map(section).collect()
            }
            Some("window/showDocument") => json!({ "success": true }),
            _ => Value::Null,
        };
        self.send_body(&json!({ "jsonrpc": "2.0", "id": request["id"], "result": result }).to_string());
    }

    #[allow(dead_code, reason = "only the benchmarks measure the process")]
    pub fn process_id(&self) -> u32 {
        self.process.id()
    }

    pub fn close_input(&mut self) {
        self.process.stdin = None;
    }

    /// Waits for the server to end. What it wrote last goes to `unread`.
    pub fn exit_code(&mut self) -> Option<i32> {
        loop {
            match self.inbox.recv_timeout(PATIENCE) {
                Ok((message, _)) => self.unread.push_back(message),
                Err(RecvTimeoutError::Disconnected) => return self.process.wait().unwrap().code(),
                Err(RecvTimeoutError::Timeout) => panic!("the server did not exit"),
            }
        }
    }

    /// Ends the session, and returns the methods of the server's messages that nobody has read.
    pub fn finish(mut self) -> Vec<String> {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.exit_code(), Some(0));
        self.unread.iter().filter_map(|message| Some(message["method"].as_str()?.to_owned())).collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Strict, so that anything on the server's output but the protocol fails a test.
fn read_message(output: &mut impl BufRead) -> Option<(Value, Instant)> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    let length: usize = header.strip_prefix("Content-Length: ").unwrap().trim_end().parse().unwrap();
    let mut rest = vec![0; length + 2];
    output.read_exact(&mut rest).ok()?;
    let arrival = Instant::now();
    Some((serde_json::from_slice(rest.strip_prefix(b"\r\n").unwrap()).unwrap(), arrival))
}
