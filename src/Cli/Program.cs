using System.Text;
using Rowan.Cli;

// Printed source and diagrams are redirected into files, which must not depend on the console's code page.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return new Tool(Console.Out, Console.Error).Run(args);
