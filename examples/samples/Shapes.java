class Shapes {
    public static void main(String[] args) {
        System.out.println(new Square().resize(7).area());
    }
}

class Rectangle {
    int width;
    int height;

    public int area() {
        return width * height;
    }
}

class Square extends Rectangle {
    // `length` is a keyword only after a dot.
    public Square resize(int length) {
        width = length;
        height = length;
        return this;
    }
}
