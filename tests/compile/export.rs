//! A made-up model, laid out as SCADE Suite exports one: a pasted-in library, a local for each wire
//! in no useful order, pragmas everywhere, mixed line ends, and a comment in Latin-1.

/// The operators that the signal passes through, each of which adds 1.
pub const STAGES: usize = 20;
/// The operators of each kind in the library, of which the model calls almost none.
const SPARES: usize = 60;

const BANNER: &str = "/* $********** code generator $Revision: 7 $ **********\r
** Command: kcg.exe -config C:\\Plant models\\line\\config.txt\r
***********************************************$ */\r
-- R\u{e9}gulation /* de la ligne\n";

/// A layout pragma, of the kind that makes up most of a file.
fn layout(n: usize) -> String {
    let point = format!("  <Point x=\"{n}\" y='-{n}' ref=\"!ed/{n}/7F\"/> {{see http://example.org/#{n}}}\r\n");
    format!("#pragma ed <Diagram>\n{}</Diagram> #end #pragma simu keep #end ", point.repeat(4))
}

fn library(n: usize) -> String {
    let pragma = layout(n);
    format!(
        "function imported {pragma}Root{n}(Input: 'T) returns (Output: 'T) where 'T float;
         package private impl{n}
           function imported RootSingle(Input: float32) returns (Output: float32) specialize Root{n};
           function RootDouble(Input: float64) returns (Output: float64) specialize Root{n} let Output= Input #1 / 2.0; tel
         end;
         node #pragma kcg expand #end Hold{n}<<n>>({pragma}Input: bool; reset: bool) returns (Default: bool)
         var _L1: bool; _L2: bool; _L3: bool^n;
         let
           {pragma}Default= _L2;
           _L3= (_L1)#1^n;
           assume A1: (#1 fold #2 $or$ <<n>>)(true, _L3);
           _L2= _L1 #1 and #2 fby(_L1; n; false);
           _= reset;
           {pragma}_L1= Input;
         tel\r
         function Pick{n}<<n>>(v: 'T^n; i: int32) returns (Output: 'T; Rest: 'T^(n - 1)) where 'T numeric
         var _L1: 'T^n; _L2: 'T;
         let {pragma}Output= (_L1#1 . [i] default _L2); Rest= _L1 #4 [0 .. n - 2]; _L2= (0 #1 : 'T); _L1= v; tel\n"
    )
}

fn stage(n: usize) -> String {
    let pragma = layout(n);
    let wires = 40;
    let locals: String = (0..=wires).map(|wire| format!("_L{wire}: int32; ")).collect();
    let shuffled = (0..wires).map(|wire| wire * 17 % wires);
    let equations: String = shuffled.map(|wire| format!("{pragma}_L{}= _L{wire};\r\n", wire + 1)).collect();
    format!(
        "node private {pragma}Stage{n}(Input: int32) returns (Output: int32)
         var {locals}
         let Output= _L{wires} #1 + 1; {equations} _L0= Input; tel\n"
    )
}

/// The bytes of the file. Its root is `plant::Line`.
pub fn model() -> Vec<u8> {
    let pragma = layout(0);
    let spares: String = (0..SPARES).map(library).collect();
    let stages: String = (0..STAGES).map(stage).collect();
    let chain = (0..STAGES).fold("_L1".to_owned(), |inner, n| format!("#{n} Stage{n}({inner})"));
    let text = format!(
        "{BANNER}package public impl {spares} end;
         package {pragma}plant
           type Mode = enum {{ #pragma kcg enum_val 2 #end Halted, #pragma kcg enum_val 40 #end Moving }};
           {stages}
           node Line(reset: bool; Input: int32^3) returns (Result: int32 default = 0; Output: plant::Mode)
           var _L1: int32; _L2: bool;
           let
             automaton {pragma}SM1
               initial {pragma}state Running
                 unless {pragma}if reset restart Stopped;
                 var _L2: int32;
                 let Result= _L2; Output= Moving; _L2= {chain}; tel
               state Stopped
                 unless if #1 not reset do let tel resume Running;
                 let
                   activate IfBlock1 if _L2 {pragma}then let Output= Halted; tel {pragma}else let Output= Halted; tel
                   returns .. ;
                 tel
             returns .. ;
             _L2= (#3 impl::Hold7<<2>>)(reset, false);
             _L1= (#1 fold #2 $+$ <<3>>)(0, Input);
           tel
         end;"
    );
    text.chars().map(|letter| letter as u8).collect()
}
