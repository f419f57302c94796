# Answers each line of hex with that of its syntax tree, without positions.
def meaning(node)
  return node.map { |each| meaning(each) } if node.is_a?(Array)
  return node unless node.is_a?(RubyVM::AbstractSyntaxTree::Node)

  inner = meaning(node.children)
  inner -= [[:BEGIN, nil]] if node.type == :BLOCK # what a stray semicolon leaves
  node.type == :BLOCK && inner.size == 1 ? inner[0] : [node.type, *inner]
end

$stdout.sync = true
$stdin.each_line do |line|
  text = [line.chomp].pack("H*").force_encoding("UTF-8")
  puts meaning(RubyVM::AbstractSyntaxTree.parse(text)).inspect.unpack1("H*")
rescue SyntaxError, StandardError
  puts
end
